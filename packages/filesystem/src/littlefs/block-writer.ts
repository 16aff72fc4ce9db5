import { alignUp, firstBytes } from "../bytes.js";
import { BadBlock, type Medium } from "./medium.js";

/** Copies the first `length` bytes of a bad block to a good one, and returns that. */
type Rescue = (block: number, length: number) => number;

/** Fills an erased block from front to back. */
export class BlockWriter {
  block = 0;
  /** Where the next byte goes. */
  offset = 0;
  readonly #medium: Medium;
  readonly #buffer: Uint8Array;
  readonly #rescue: Rescue | undefined;
  #programmed = 0;

  constructor(medium: Medium, buffer: Uint8Array, rescue?: Rescue) {
    this.#medium = medium;
    this.#buffer = buffer;
    this.#rescue = rescue;
  }

  /** False once `flush` has padded a unit. */
  get canContinue(): boolean {
    return this.#programmed <= this.offset;
  }

  start(block: number, offset: number): void {
    this.block = block;
    this.offset = offset;
    this.#programmed = offset;
  }

  put(byte: number): void {
    this.#buffer[this.offset++ - this.#programmed] = byte;
    if (this.offset - this.#programmed === this.#buffer.length) this.flush();
  }

  /** Without bytes, it writes zeros. */
  write(bytes: Uint8Array | undefined, start: number, end: number): void {
    const buffer = this.#buffer;
    for (let from = start; from < end; ) {
      const at = this.offset - this.#programmed;
      const count = Math.min(end - from, buffer.length - at);
      if (bytes === undefined) buffer.fill(0, at, at + count);
      else buffer.set(bytes.subarray(from, from + count), at);
      this.offset += count;
      from += count;
      if (at + count === buffer.length) this.flush();
    }
  }

  putWord(word: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.put((word >>> shift) & 0xff);
  }

  flush(): void {
    const { programSize, erasedValue } = this.#medium.device;
    const count = this.offset - this.#programmed;
    if (count <= 0) return;
    const length = alignUp(count, programSize);
    this.#buffer.fill(erasedValue ?? 0xff, count, length);
    const bytes = firstBytes(this.#buffer, length);
    for (let attempt = 0; ; attempt++) {
      try {
        this.#medium.program(this.block, this.#programmed, bytes);
        break;
      } catch (error) {
        if (!(error instanceof BadBlock) || attempt === this.#medium.blockCount) throw error;
        if (this.#rescue === undefined) throw error;
        this.block = this.#rescue(this.block, this.#programmed);
      }
    }
    this.#programmed += length;
  }
}
