// A file's blocks, linked from the last to the first. Block n starts with a pointer to block n - 2^k for each 2^k
// that divides n.

import { damaged } from "../error.js";
import type { Item } from "./items.js";
import type { Medium } from "./medium.js";
import { Type } from "./tags.js";

export function pointerCount(index: number): number {
  return index === 0 ? 0 : 32 - Math.clz32(index & -index);
}

function countOnes(value: number): number {
  let count = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The position in the file of a block's first byte of data. Blocks 1 to n have 2n - countOnes(n) pointers. */
export function startOf(blockSize: number, index: number): number {
  return index === 0 ? 0 : index * blockSize - 4 * (2 * (index - 1) - countOnes(index - 1));
}

export function indexAt(blockSize: number, position: number): number {
  let index = Math.floor(position / (blockSize - 8));
  while (startOf(blockSize, index) > position) index--;
  return index;
}

/** Visits the block with this index, and all before it. */
export function visitBlocks(
  medium: Medium,
  last: number,
  lastIndex: number,
  visit: (block: number) => void,
): void {
  let block = last;
  for (let index = lastIndex; index >= 0; index--) {
    visit(medium.checkBlock(block));
    if (index > 0) block = medium.pointer(block, 0);
  }
}

/** A file's bytes at one moment: in RAM if it is inline, or else in a skip list. They never change. */
export class Content {
  readonly size: number;
  readonly head: number;
  readonly inline: Uint8Array | undefined;
  readonly #medium: Medium;
  #index = -1;
  #block = 0;

  constructor(medium: Medium, size: number, head: number, inline?: Uint8Array) {
    this.#medium = medium;
    this.size = size;
    this.head = head;
    this.inline = inline;
  }

  blockAt(wanted: number): number {
    if (wanted > this.#index) {
      this.#index = indexAt(this.#medium.blockSize, this.size - 1);
      this.#block = this.head;
    }
    while (this.#index > wanted) {
      const level = Math.min(pointerCount(this.#index) - 1, 31 - Math.clz32(this.#index - wanted));
      const block = this.#medium.pointer(this.#block, level);
      if (block === this.#block || block === this.head) throw damaged(`a file has a cycle at block ${block}`);
      this.#block = block;
      this.#index -= 1 << level;
    }
    return this.#block;
  }

  read(position: number, buffer: Uint8Array, count: number): void {
    const { inline } = this;
    if (inline !== undefined) {
      buffer.set(inline.subarray(position, position + count));
      return;
    }
    const { blockSize } = this.#medium;
    for (let done = 0; done < count; ) {
      const index = indexAt(blockSize, position + done);
      const offset = position + done - startOf(blockSize, index) + 4 * pointerCount(index);
      const length = Math.min(count - done, blockSize - offset);
      this.#medium.read(this.blockAt(index), offset, buffer, done, length);
      done += length;
    }
  }

  /** Throws if the list has a cycle, or if a pointer that skips does not lead where the shorter ones do. */
  verify(): void {
    const medium = this.#medium;
    if (this.inline !== undefined || this.size === 0) return;
    // A walk that has entered a cycle stays in it, so the block that it ends at is one that it has seen before.
    // While the pointers agree, skipping finds that block.
    const first = this.blockAt(0);
    let index = indexAt(medium.blockSize, this.size - 1);
    for (let block = this.head; index > 0; index--) {
      if (block === first) throw damaged(`a file has a cycle at block ${block}`);
      const previous = medium.pointer(block, 0);
      let target = previous;
      for (let level = 1; level < pointerCount(index); level++) {
        target = medium.pointer(target, level - 1);
        if (medium.pointer(block, level) !== target) throw damaged(`the pointers of block ${block} disagree`);
      }
      block = previous;
    }
  }

  visitBlocks(visit: (block: number) => void): void {
    if (this.inline !== undefined || this.size === 0) return;
    visitBlocks(this.#medium, this.head, indexAt(this.#medium.blockSize, this.size - 1), visit);
  }
}

export function inlineContent(medium: Medium, bytes: Uint8Array): Content {
  return new Content(medium, bytes.length, 0, bytes);
}

export function fileSize(medium: Medium, struct: Item | undefined): number {
  if (struct === undefined || struct.type === Type.inlineStruct) return struct?.size ?? 0;
  if (struct.type !== Type.listStruct || struct.size < 8)
    throw damaged(`a file in block ${struct.block} has no data`);
  const size = medium.word(struct.block, struct.offset + 4) >>> 0;
  if (size > medium.blockSize * medium.blockCount || size > 0x7fff_ffff) {
    throw damaged(`a file of ${size} bytes cannot be on this volume`);
  }
  return size;
}

export function readContent(medium: Medium, struct: Item | undefined): Content {
  const size = fileSize(medium, struct);
  if (struct?.type === Type.listStruct && size > 0) {
    return new Content(medium, size, medium.checkBlock(medium.word(struct.block, struct.offset)));
  }
  const bytes = new Uint8Array(size);
  if (struct !== undefined) medium.read(struct.block, struct.offset, bytes, 0, size);
  return inlineContent(medium, bytes);
}
