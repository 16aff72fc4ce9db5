import { malformed } from "../error.js";

/** Reads the fields of a packet's body. What it gives of bytes are views of that. */
export class Reader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length - this.#at;
  }

  raw(count: number): Uint8Array {
    return this.#bytes.subarray(this.#advance(count), this.#at);
  }

  byte(): number {
    return this.#bytes[this.#advance(1)];
  }

  uint16(): number {
    return (this.byte() << 8) | this.byte();
  }

  uint32(): number {
    return ((this.uint16() << 16) | this.uint16()) >>> 0;
  }

  variable(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw malformed("a length of over four bytes");
  }

  binary(): Uint8Array {
    return this.raw(this.uint16());
  }

  text(): string {
    const bytes = this.binary();
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw malformed("text that is not UTF-8");
    }
  }

  #advance(count: number): number {
    if (count > this.remaining) throw malformed("a field that runs past the end of its packet");
    const start = this.#at;
    this.#at = (start + count) | 0;
    return start;
  }
}
