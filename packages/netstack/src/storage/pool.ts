import { copyBytes, read16, write16 } from "../wire/bytes.js";

const BLOCK_SHIFT = 6;
export const BLOCK_SIZE = 1 << BLOCK_SHIFT;
const LENGTH_SIZE = 2;

/** How much of a pool a record of that length takes. */
export function footprintOf(length: number): number {
  return (length + LENGTH_SIZE + BLOCK_SIZE - 1) & -BLOCK_SIZE;
}

/** Small blocks, which every queue of packets shares. */
export class BlockPool {
  readonly bytes: Uint8Array;
  freeBytes: number;
  readonly #next: Uint16Array;
  #firstFree = 0;

  constructor(size: number) {
    this.bytes = new Uint8Array(size & -BLOCK_SIZE);
    this.freeBytes = this.bytes.length;
    this.#next = new Uint16Array(size >> BLOCK_SHIFT);
    for (let block = 0; block < this.#next.length; block++) this.link(block, block + 1);
  }

  get longestRecord(): number {
    return (this.bytes.length - LENGTH_SIZE) | 0;
  }

  after(block: number): number {
    return this.#next[block] | 0;
  }

  link(block: number, next: number): void {
    this.#next[block] = next;
  }

  take(): number {
    const block = this.#firstFree;
    this.#firstFree = this.after(block);
    this.freeBytes = (this.freeBytes - BLOCK_SIZE) | 0;
    return block;
  }

  release(block: number): void {
    this.link(block, this.#firstFree);
    this.#firstFree = block;
    this.freeBytes = (this.freeBytes + BLOCK_SIZE) | 0;
  }
}

/** Records in one chain of blocks. Each starts a block, with its length. */
export class PacketQueue {
  /** How much of the pool it holds. */
  size = 0;
  readonly #pool: BlockPool;
  #head = 0;
  #tail = 0;
  /** Where `read` and `write` go on, in the pool's bytes. */
  #cursor = 0;

  constructor(pool: BlockPool) {
    this.#pool = pool;
  }

  /** Adds a record for `write` to fill, unless that would leave less of the pool than `spare`. */
  push(length: number, spare: number): boolean {
    const pool = this.#pool;
    const footprint = footprintOf(length);
    if (pool.freeBytes - footprint < spare) return false;
    for (let taken = 0; taken < footprint; taken += BLOCK_SIZE) {
      const block = pool.take();
      if (this.size === 0) this.#head = block;
      else pool.link(this.#tail, block);
      if (taken === 0) this.#cursor = (block << BLOCK_SHIFT) | LENGTH_SIZE;
      this.#tail = block;
      this.size = (this.size + BLOCK_SIZE) | 0;
    }
    write16(pool.bytes, this.#cursor - LENGTH_SIZE, length);
    return true;
  }

  /** Gives the length of the oldest record, at whose start `read` then begins. There must be one. */
  open(): number {
    this.#cursor = (this.#head << BLOCK_SHIFT) | LENGTH_SIZE;
    return read16(this.#pool.bytes, this.#cursor - LENGTH_SIZE);
  }

  write(source: Uint8Array, from: number, count: number): void {
    this.#move(source, from, count, true);
  }

  read(target: Uint8Array, count: number, at = 0): void {
    this.#move(target, at, count, false);
  }

  /** Drops the oldest record. */
  shift(): void {
    for (let left = footprintOf(this.open()); left > 0; left -= BLOCK_SIZE) {
      const block = this.#head;
      this.#head = this.#pool.after(block);
      this.#pool.release(block);
      this.size = (this.size - BLOCK_SIZE) | 0;
    }
  }

  clear(): void {
    while (this.size > 0) this.shift();
  }

  #move(outside: Uint8Array, start: number, count: number, isInward: boolean): void {
    const pool = this.#pool;
    const end = (start + count) | 0;
    for (let at = start | 0; at < end; ) {
      const cursor = this.#cursor;
      const room = BLOCK_SIZE - (cursor & (BLOCK_SIZE - 1));
      const part = Math.min(room, (end - at) | 0);
      if (isInward) copyBytes(pool.bytes, cursor, outside, at, part);
      else copyBytes(outside, at, pool.bytes, cursor, part);
      this.#cursor = part === room ? pool.after(cursor >> BLOCK_SHIFT) << BLOCK_SHIFT : (cursor + part) | 0;
      at = (at + part) | 0;
    }
  }
}
