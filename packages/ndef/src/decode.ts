import { checkBytes, NdefError } from "./error.js";
import {
  brokenRule,
  CHUNK_FOLLOWS,
  HAS_ID,
  MESSAGE_BEGIN,
  MESSAGE_END,
  SHORT_RECORD,
  TNF_MASK,
  TNF_UNCHANGED,
} from "./header.js";
import { type NdefRecord, NO_BYTES } from "./record.js";

/** Walks through a message, one whole record at a time. */
export class RecordReader {
  /** The index of the record last read. */
  index = -1;
  /** Where the record last read starts. */
  start = 0;
  /** Where its payload starts, or -1 if that was joined from chunks. */
  payloadStart = 0;
  readonly #bytes: Uint8Array;
  readonly #buffer: ArrayBufferLike;
  readonly #base: number;
  // The chunk last read.
  #flags = 0;
  #typeAt = 0;
  #idAt = 0;
  #payloadAt = 0;
  #end = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = checkBytes("the message", bytes);
    this.#buffer = bytes.buffer;
    this.#base = bytes.byteOffset;
  }

  get done(): boolean {
    return (this.#flags & MESSAGE_END) !== 0;
  }

  read(): NdefRecord {
    this.index++;
    this.start = this.#end;
    this.#readChunk();
    const tnf = this.#flags & TNF_MASK;
    const type = this.#view(this.#typeAt, this.#idAt);
    const id = this.#view(this.#idAt, this.#payloadAt);
    const isChunked = (this.#flags & CHUNK_FOLLOWS) !== 0;
    this.payloadStart = isChunked ? -1 : this.#payloadAt;
    const payload = isChunked ? this.#joinChunks() : this.#view(this.#payloadAt, this.#end);
    const rule = brokenRule(tnf, type.length, id.length, payload.length);
    if (rule !== undefined) throw this.#error(rule, this.start);
    return { tnf, type, id, payload };
  }

  #readChunk(): void {
    const bytes = this.#bytes;
    const start = this.#end;
    if (start === bytes.length) {
      throw this.#error(start === 0 ? "the message is empty" : "the message ends without an ME flag", start);
    }
    const flags = bytes[start];
    if (((flags & MESSAGE_BEGIN) !== 0) !== (start === 0)) {
      throw this.#error(start === 0 ? "the MB flag is missing" : "the MB flag is set again", start);
    }
    if (flags & CHUNK_FOLLOWS && flags & MESSAGE_END) throw this.#error("the last chunk is missing", start);

    const lengthEnd = start + (flags & SHORT_RECORD ? 3 : 6);
    const typeAt = flags & HAS_ID ? lengthEnd + 1 : lengthEnd;
    if (typeAt > bytes.length) throw this.#error("the header is cut short", start);
    let length = 0;
    for (let at = start + 2; at < lengthEnd; at++) length = ((length << 8) | bytes[at]) >>> 0;
    const idAt = typeAt + bytes[start + 1];
    const payloadAt = flags & HAS_ID ? idAt + bytes[lengthEnd] : idAt;
    const left = bytes.length - payloadAt;
    if (left < 0) throw this.#error("the type or ID is cut short", typeAt);
    if (length > left) {
      throw this.#error(`declares a ${length}-byte payload, but ${left} bytes remain`, payloadAt);
    }
    this.#flags = flags;
    this.#typeAt = typeAt;
    this.#idAt = idAt;
    this.#payloadAt = payloadAt;
    this.#end = payloadAt + length;
  }

  /** Checks and measures every chunk, then goes back to copy them. */
  #joinChunks(): Uint8Array {
    let length = this.#end - this.#payloadAt;
    while (this.#flags & CHUNK_FOLLOWS) {
      const start = this.#end;
      this.#readChunk();
      if ((this.#flags & (HAS_ID | TNF_MASK)) !== TNF_UNCHANGED || this.#idAt > this.#typeAt) {
        throw this.#error("a later chunk must have TNF 6, and no type or ID", start);
      }
      length += this.#end - this.#payloadAt;
    }
    const payload = new Uint8Array(length);
    let filled = 0;
    this.#end = this.start;
    do {
      this.#readChunk();
      payload.set(this.#view(this.#payloadAt, this.#end), filled);
      filled += this.#end - this.#payloadAt;
    } while (this.#flags & CHUNK_FOLLOWS);
    return payload;
  }

  /** Quicker than `subarray`, and gives a plain Uint8Array even for a Buffer. */
  #view(start: number, end: number): Uint8Array {
    return start === end ? NO_BYTES : new Uint8Array(this.#buffer, this.#base + start, end - start);
  }

  #error(reason: string, offset: number): NdefError {
    return new NdefError("MALFORMED_MESSAGE", reason, offset, this.index);
  }
}

/**
 * Gives the records of a message, with chunks joined. Their fields are views of `bytes`, except for a joined
 * payload. Whatever follows the last record is ignored.
 */
export function decodeMessage(bytes: Uint8Array): NdefRecord[] {
  const reader = new RecordReader(bytes);
  const records: NdefRecord[] = [];
  while (!reader.done) records.push(reader.read());
  return records;
}
