/** A queue of bytes. The caller checks `room` before it puts, and `size` before it takes. */
export class Ring {
  size = 0;
  readonly #bytes: Uint8Array;
  #start = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  get room(): number {
    return this.#bytes.length - this.size;
  }

  put(byte: number): void {
    this.#bytes[this.#wrap(this.size)] = byte;
    this.size = (this.size + 1) | 0;
  }

  peek(offset: number): number {
    return this.#bytes[this.#wrap(offset)];
  }

  /** The oldest bytes, as far as they lie in one piece. */
  front(): Uint8Array {
    return this.#bytes.subarray(this.#start, Math.min(this.#start + this.size, this.#bytes.length));
  }

  skip(count: number): void {
    this.#start = this.#wrap(count);
    this.size = (this.size - count) | 0;
  }

  #wrap(offset: number): number {
    const index = (this.#start + offset) | 0;
    return index < this.#bytes.length ? index : (index - this.#bytes.length) | 0;
  }
}
