import { KVStoreError, type ValueWriter } from "@solder-os/kvstore-port";
import { checkBytes } from "./values.js";

/** What a store does with a value that comes in parts. */
export interface ValueSink {
  write(bytes: Uint8Array): void;
  commit(): void;
  /** Called once, at the end, whether or not the value was committed. */
  release(): void;
}

/** Holds the caller to the rules of `ValueWriter`. A sink that has thrown is given nothing more. */
export class SizedWriter implements ValueWriter {
  #sink: ValueSink | undefined;
  #remaining: number;

  constructor(sink: ValueSink, size: number) {
    this.#sink = sink;
    this.#remaining = size;
  }

  write(bytes: Uint8Array): void {
    const sink = this.#openSink();
    checkBytes(bytes, "a part of a value");
    if (bytes.length > this.#remaining) {
      const message = `${bytes.length} bytes were given, but the value has room for ${this.#remaining} more`;
      throw new KVStoreError("INVALID_SIZE", message);
    }
    try {
      sink.write(bytes);
    } catch (error) {
      this.close();
      throw error;
    }
    this.#remaining -= bytes.length;
  }

  commit(): void {
    const sink = this.#openSink();
    try {
      if (this.#remaining > 0) {
        throw new KVStoreError(
          "INVALID_SIZE",
          `the value is ${this.#remaining} bytes short of its declared size`,
        );
      }
      sink.commit();
    } finally {
      this.close();
    }
  }

  close(): void {
    const sink = this.#sink;
    this.#sink = undefined;
    sink?.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #openSink(): ValueSink {
    if (this.#sink === undefined) throw new KVStoreError("NOT_READY", "the writer is closed");
    return this.#sink;
  }
}
