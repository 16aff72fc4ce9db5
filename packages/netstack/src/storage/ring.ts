import { copyBytes } from "../wire/bytes.js";

/** A queue of bytes, which may also be written beyond its end. The caller keeps within the capacity. */
export class Ring {
  length = 0;
  readonly #bytes: Uint8Array;
  #head = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  get capacity(): number {
    return this.#bytes.length;
  }

  get free(): number {
    return (this.capacity - this.length) | 0;
  }

  /** Stores bytes that far beyond the end. They count once `grow` has reached them. */
  write(offset: number, source: Uint8Array, from: number, count: number): void {
    const at = this.#indexOf(this.length + offset);
    const first = Math.min(count, this.capacity - at);
    copyBytes(this.#bytes, at, source, from, first);
    copyBytes(this.#bytes, 0, source, from + first, count - first);
  }

  read(offset: number, target: Uint8Array, at: number, count: number): void {
    const from = this.#indexOf(offset);
    const first = Math.min(count, this.capacity - from);
    copyBytes(target, at, this.#bytes, from, first);
    copyBytes(target, at + first, this.#bytes, 0, count - first);
  }

  grow(count: number): void {
    this.length = (this.length + count) | 0;
  }

  drop(count: number): void {
    this.#head = this.#indexOf(count);
    this.length = (this.length - count) | 0;
  }

  #indexOf(offset: number): number {
    const index = (this.#head + offset) | 0;
    return index < this.capacity ? index : (index - this.capacity) | 0;
  }
}
