import { alignUp, firstBytes } from "../bytes.js";
import type { Medium } from "./medium.js";

/** Fills an erased block from front to back. */
export class BlockWriter {
  block = 0;
  /** Where the next byte goes. */
  offset = 0;
  /** Where the bytes in the buffer go. */
  programmed = 0;
  readonly #medium: Medium;
  readonly #buffer: Uint8Array;

  constructor(medium: Medium, buffer: Uint8Array) {
    this.#medium = medium;
    this.#buffer = buffer;
  }

  /** False once `flush` has padded a unit. */
  get canContinue(): boolean {
    return this.programmed <= this.offset;
  }

  get isFull(): boolean {
    return this.offset - this.programmed === this.#buffer.length;
  }

  start(block: number, offset: number): void {
    this.block = block;
    this.offset = offset;
    this.programmed = offset;
  }

  put(byte: number): void {
    this.#buffer[this.offset++ - this.programmed] = byte;
    if (this.isFull) this.flush();
  }

  putWord(word: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.put((word >>> shift) & 0xff);
  }

  /** Buffers as many of the bytes as it can, and returns their count. Without bytes, it takes zeros. */
  take(bytes: Uint8Array | undefined, from: number, most: number): number {
    const at = this.offset - this.programmed;
    const count = Math.min(most, this.#buffer.length - at);
    if (bytes === undefined) this.#buffer.fill(0, at, at + count);
    else this.#buffer.set(bytes.subarray(from, from + count), at);
    this.offset += count;
    return count;
  }

  /** If it throws, the bytes stay in the buffer. */
  flush(): void {
    const { programSize, erasedValue } = this.#medium.device;
    const count = this.offset - this.programmed;
    if (count <= 0) return;
    const length = alignUp(count, programSize);
    this.#buffer.fill(erasedValue ?? 0xff, count, length);
    this.#medium.program(this.block, this.programmed, firstBytes(this.#buffer, length));
    this.programmed += length;
  }
}
