import { firstBytes } from "../bytes.js";
import type { Allocator } from "./allocator.js";
import { BlockWriter } from "./block-writer.js";
import { BadBlock, type Medium } from "./medium.js";
import { Content, indexAt, pointerCount, startOf, visitBlocks } from "./skip-list.js";

const COPY_SIZE = 32;

/** Writes a new version of a skip list from some position on. The blocks before that are shared with the old. */
export class ListWriter {
  /** How many bytes the new version has so far. */
  position = 0;
  readonly #medium: Medium;
  readonly #allocator: Allocator;
  readonly #output: BlockWriter;
  readonly #spare: Uint8Array;
  readonly #chunk = new Uint8Array(COPY_SIZE);
  /** The index of the output's block, which is -1 before the first. */
  #index = -1;
  #previous = 0;
  #finished: Content | undefined;

  /** `spare` is borrowed, to copy from a block that has turned bad. */
  constructor(medium: Medium, allocator: Allocator, spare: Uint8Array, buffer: Uint8Array) {
    this.#medium = medium;
    this.#allocator = allocator;
    this.#spare = spare;
    this.#output = new BlockWriter(medium, buffer);
  }

  /** Starts a version with the first `length` bytes of `base`. */
  start(base: Content, length: number): void {
    const { blockSize } = this.#medium;
    // The rest of a block that we erased is still blank, so adding to it needs no copy.
    const continues = base === this.#finished && length === base.size && this.#output.canContinue;
    this.#finished = undefined;
    if (continues) return;
    const shared = base.inline === undefined ? indexAt(blockSize, length) : 0;
    this.#index = -1;
    this.#output.start(shared > 0 ? base.blockAt(shared - 1) : 0, blockSize);
    if (shared > 1) this.#previous = base.blockAt(shared - 2);
    this.#index = shared - 1;
    this.position = startOf(blockSize, shared);
    this.copy(base, length);
  }

  /** Without bytes, it writes zeros. */
  write(bytes: Uint8Array | undefined, count: number): void {
    const output = this.#output;
    const { blockSize } = this.#medium;
    for (let done = 0; done < count; ) {
      if (output.offset === blockSize) this.#addBlock();
      done += output.take(bytes, done, Math.min(count - done, blockSize - output.offset));
      if (output.isFull) this.#flush();
    }
    this.position += count;
  }

  /** Takes the bytes from `position` up to `end` from the old version. */
  copy(base: Content, end: number): void {
    while (this.position < end) {
      const count = Math.min(COPY_SIZE, end - this.position);
      base.read(this.position, this.#chunk, count);
      this.write(this.#chunk, count);
    }
  }

  finish(): Content {
    this.#flush();
    this.#finished = new Content(this.#medium, this.position, this.#output.block);
    return this.#finished;
  }

  visitBlocks(visit: (block: number) => void): void {
    if (this.#index < 0) return;
    visit(this.#output.block);
    visitBlocks(this.#medium, this.#previous, this.#index - 1, visit);
  }

  #flush(): void {
    const output = this.#output;
    for (let attempt = 0; ; attempt++) {
      try {
        output.flush();
        return;
      } catch (error) {
        if (!(error instanceof BadBlock) || attempt === this.#medium.blockCount) throw error;
        output.block = this.#rescue(output.block, output.programmed);
      }
    }
  }

  /** Copies what a block had taken before it turned bad, and returns the copy. */
  #rescue(bad: number, length: number): number {
    const spare = this.#spare;
    for (let attempt = 0; ; attempt++) {
      const block = this.#allocator.allocateErased();
      try {
        for (let offset = 0; offset < length; offset += spare.length) {
          const bytes = firstBytes(spare, length - offset);
          this.#medium.read(bad, offset, bytes, 0, bytes.length);
          this.#medium.program(block, offset, bytes);
        }
        return block;
      } catch (error) {
        this.#allocator.passOver(error, attempt);
      }
    }
  }

  #addBlock(): void {
    const output = this.#output;
    this.#flush();
    const block = this.#allocator.allocateErased();
    this.#previous = output.block;
    this.#index++;
    output.start(block, 0);
    // The pointers never fill the buffer, so none of this is programmed yet.
    let target = this.#previous;
    for (let level = 0; level < pointerCount(this.#index); level++) {
      if (level > 0) target = this.#medium.pointer(target, level - 1);
      output.putWord(target);
    }
  }
}
