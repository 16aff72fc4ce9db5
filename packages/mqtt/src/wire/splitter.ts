import { malformed } from "../error.js";

export interface Frame {
  readonly type: number;
  readonly flags: number;
  /** If the packet was too long, this is its start, and `length` is more than this has. */
  readonly body: Uint8Array;
  readonly length: number;
}

/** Cuts a stream of bytes into packets. */
export class Splitter {
  readonly #mostBytes: number;
  #first = -1;
  #length = 0;
  #shift = 0;
  #body: Uint8Array | undefined = undefined;
  #filled = 0;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  push(bytes: Uint8Array, onFrame: (frame: Frame) => void): void {
    for (let at = 0; at < bytes.length; ) {
      if (this.#body === undefined) this.#takeHeader(bytes[at++]);
      const body = this.#body;
      if (body === undefined) continue;
      const count = Math.min(this.#length - this.#filled, bytes.length - at);
      const kept = Math.min(count, body.length - this.#filled);
      if (kept > 0) body.set(bytes.subarray(at, at + kept), this.#filled);
      at = (at + count) | 0;
      this.#filled = (this.#filled + count) | 0;
      if (this.#filled === this.#length) onFrame(this.#finish(body));
    }
  }

  #takeHeader(byte: number): void {
    if (this.#first < 0) {
      this.#first = byte;
      return;
    }
    this.#length |= (byte & 0x7f) << this.#shift;
    this.#shift += 7;
    if (byte < 0x80) this.#body = new Uint8Array(Math.min(this.#length, this.#mostBytes));
    else if (this.#shift >= 28) throw malformed("a length of over four bytes");
  }

  #finish(body: Uint8Array): Frame {
    const frame = { type: this.#first >> 4, flags: this.#first & 0xf, body, length: this.#length };
    this.#first = -1;
    this.#length = 0;
    this.#shift = 0;
    this.#body = undefined;
    this.#filled = 0;
    return frame;
  }
}
