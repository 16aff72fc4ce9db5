import { RecordReader } from "./decode.js";
import { NdefError } from "./error.js";
import { hasType, type NdefRecord, type RecordType } from "./record.js";

/** Returns `false` to leave the record to the next parser. */
export type RecordParser = (record: NdefRecord, index: number) => unknown;

export interface MessageParserOptions {
  onStart?: () => void;
  /** Gets each record that no record parser took. */
  onRecord?: (record: NdefRecord, index: number) => void;
  /** Without it, `parse` throws. With it, parsing goes on after a bad payload, and ends at bad framing. */
  onError?: (error: NdefError) => void;
  /** Called last, however the parsing ended. */
  onEnd?: () => void;
}

/** Hands each record of a message, as it is read, to the first record parser that takes it. */
export class MessageParser {
  readonly #options: MessageParserOptions;
  readonly #parsers: { type: RecordType; parse: RecordParser }[] = [];

  constructor(options: MessageParserOptions = {}) {
    this.#options = options;
  }

  on(type: RecordType, parse: RecordParser): this {
    this.#parsers.push({ type, parse });
    return this;
  }

  /** Says whether the whole message was free of errors. */
  parse(bytes: Uint8Array): boolean {
    const reader = new RecordReader(bytes);
    this.#options.onStart?.();
    try {
      return this.#parseRecords(reader);
    } finally {
      this.#options.onEnd?.();
    }
  }

  #parseRecords(reader: RecordReader): boolean {
    let isSound = true;
    while (!reader.done) {
      let record: NdefRecord | undefined;
      try {
        record = reader.read();
        this.#dispatch(record, reader.index);
      } catch (error) {
        if (!(error instanceof NdefError)) throw error;
        const located = record === undefined ? error : locate(error, reader);
        if (this.#options.onError === undefined) throw located;
        this.#options.onError(located);
        if (record === undefined) return false;
        isSound = false;
      }
    }
    return isSound;
  }

  #dispatch(record: NdefRecord, index: number): void {
    for (const { type, parse } of this.#parsers) {
      if (hasType(record, type) && parse(record, index) !== false) return;
    }
    this.#options.onRecord?.(record, index);
  }
}

/** Turns an offset in a payload into one in the message. For a chunked record, that is the record's start. */
function locate(error: NdefError, reader: RecordReader): NdefError {
  const { payloadStart, start, index } = reader;
  const offset = payloadStart < 0 || error.offset === undefined ? start : payloadStart + error.offset;
  return new NdefError(error.code, error.reason, offset, index);
}
