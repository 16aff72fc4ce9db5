import { decodeInteger } from "../bytes.js";
import { badPayload, NdefError } from "../error.js";
import { MessageParser } from "../parser.js";
import type { NdefRecord } from "../record.js";

/** Reads the fields of a payload in order, and checks each length. */
export class PayloadReader {
  offset: number;
  readonly #payload: Uint8Array;
  readonly #end: number;

  constructor(payload: Uint8Array, start = 0, end = payload.length) {
    this.#payload = payload;
    this.offset = start;
    this.#end = end;
  }

  get left(): number {
    return this.#end - this.offset;
  }

  bytes(what: string, count: number): Uint8Array {
    if (count > this.left) {
      throw badPayload(`${what} needs ${count} bytes, but ${this.left} remain`, this.offset);
    }
    this.offset += count;
    return this.#payload.subarray(this.offset - count, this.offset);
  }

  /** Big-endian. */
  integer(what: string, size: number): number {
    return decodeInteger(this.bytes(what, size));
  }

  /** Bytes that follow a one-byte count. */
  counted(what: string): Uint8Array {
    return this.bytes(what, this.integer(what, 1));
  }

  expectEnd(what: string): void {
    if (this.left > 0) throw badPayload(`${what} has ${this.left} bytes too many`, this.offset);
  }
}

/** Visits the records of the message that fills a payload from `start` on. */
export function visitNested(payload: Uint8Array, start: number, visit: (record: NdefRecord) => void): void {
  if (start === payload.length) return;
  const onError = (error: NdefError): void => {
    const code = error.code === "MALFORMED_MESSAGE" ? "MALFORMED_PAYLOAD" : error.code;
    throw new NdefError(code, `nested record ${error.record}: ${error.reason}`, start + (error.offset ?? 0));
  };
  new MessageParser({ onRecord: visit, onError }).parse(payload.subarray(start));
}
