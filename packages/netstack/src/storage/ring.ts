import type { Memory } from "./memory.js";

/**
 * A queue of bytes, which may also be written beyond its end. The caller keeps within the capacity. A packet's bytes
 * are named by their place in the memory.
 */
export class Ring {
  readonly capacity: number;
  length = 0;
  readonly #memory: Memory;
  readonly #start: number;
  #head = 0;

  constructor(memory: Memory, capacity: number) {
    this.capacity = capacity;
    this.#memory = memory;
    this.#start = memory.take(capacity);
  }

  get free(): number {
    return (this.capacity - this.length) | 0;
  }

  /** Stores bytes that far beyond the end. They count once `grow` has reached them. */
  storePacket(offset: number, from: number, count: number): void {
    const at = this.#indexOf(this.length + offset);
    const first = Math.min(count, this.capacity - at);
    this.#memory.move(this.#start + at, from, first);
    this.#memory.move(this.#start, from + first, count - first);
  }

  fillPacket(offset: number, to: number, count: number): void {
    const from = this.#indexOf(offset);
    const first = Math.min(count, this.capacity - from);
    this.#memory.move(to, this.#start + from, first);
    this.#memory.move(to + first, this.#start, count - first);
  }

  append(source: Uint8Array, count: number): void {
    if (this.length === 0) this.#head = 0;
    const at = this.#indexOf(this.length);
    const first = Math.min(count, this.capacity - at);
    this.#memory.load(this.#start + at, source, 0, first);
    this.#memory.load(this.#start, source, first, count - first);
    this.grow(count);
  }

  peek(target: Uint8Array, count: number): void {
    const first = Math.min(count, this.capacity - this.#head);
    this.#memory.unload(target, 0, this.#start + this.#head, first);
    this.#memory.unload(target, first, this.#start, count - first);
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
