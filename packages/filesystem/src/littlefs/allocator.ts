import { BlockSet } from "../block-set.js";
import { FileSystemError } from "../error.js";
import { BadBlock } from "./medium.js";
import type { PairList } from "./pair-list.js";
import { readContent } from "./skip-list.js";
import { Type } from "./tags.js";

const WINDOW_BLOCKS = 4096;

export interface BlockHolder {
  visitBlocks(visit: (block: number) => void): void;
}

/** Hands out free blocks in rotation, which spreads the wear. A block is free if nothing points to it. */
export class Allocator {
  /** The open files, whose newest blocks no pair points to yet. */
  readonly holders = new Set<BlockHolder>();
  /** The same for new pairs. */
  held: number[] = [];
  readonly #pairs: PairList;
  readonly #used: BlockSet;
  #start: number;
  #length = 0;
  #next = 0;

  /** `seed` must differ from mount to mount, or the same blocks would come first each time. */
  constructor(pairs: PairList, seed: number) {
    this.#pairs = pairs;
    this.#used = new BlockSet(Math.min(WINDOW_BLOCKS, pairs.medium.blockCount));
    this.#start = (seed >>> 0) % pairs.medium.blockCount;
  }

  allocate(): number {
    const { blockCount } = this.#pairs.medium;
    for (let scanned = 0; ; scanned += this.#length) {
      while (this.#next < this.#length) {
        const index = this.#next++;
        if (!this.#used.has(index)) return this.#blockAt(index);
      }
      if (scanned >= blockCount) throw new FileSystemError("ENOSPC");
      this.#scan(this.#blockAt(this.#length), Math.min(WINDOW_BLOCKS, blockCount));
    }
  }

  /** Erases a free block, passing over bad ones. */
  allocateErased(): number {
    const { medium } = this.#pairs;
    for (let attempt = 0; ; attempt++) {
      const block = this.allocate();
      try {
        medium.erase(block);
        return block;
      } catch (error) {
        this.passOver(error, attempt);
      }
    }
  }

  /** Follows an attempt at a free block, counted from 0. It throws unless another block is worth trying. */
  passOver(error: unknown, attempt: number): void {
    if (!(error instanceof BadBlock)) throw error;
    if (attempt + 1 >= this.#pairs.medium.blockCount)
      throw new FileSystemError("EIO", "none of the free blocks can be written");
  }

  countFree(): number {
    const { blockCount } = this.#pairs.medium;
    const resume = this.#blockAt(this.#next);
    let free = 0;
    for (let start = 0; start < blockCount; start += WINDOW_BLOCKS) {
      this.#scan(start, Math.min(WINDOW_BLOCKS, blockCount - start));
      for (let index = 0; index < this.#length; index++) if (!this.#used.has(index)) free++;
    }
    this.#start = resume;
    this.#length = 0;
    return free;
  }

  /** The block that lies so far from the start of the window, which wraps at the end of the volume. */
  #blockAt(index: number): number {
    const { medium } = this.#pairs;
    const block = this.#start + index;
    return medium.checkBlock(block < medium.blockCount ? block : block - medium.blockCount);
  }

  #scan(start: number, length: number): void {
    const pairs = this.#pairs;
    const { medium } = pairs;
    const mark = (block: number): void => {
      const index = (medium.checkBlock(block) + medium.blockCount - start) % medium.blockCount;
      if (index < length) this.#used.add(index);
    };
    this.#start = start;
    this.#next = 0;
    // The window stays empty if the scan fails.
    this.#length = 0;
    this.#used.clear();
    pairs.load();
    pairs.each((pair) => {
      for (const block of pair.link) mark(block);
      for (const block of pair.tail?.link ?? []) mark(block);
      for (let id = 0; id < pair.count; id++) {
        const struct = pair.struct(id);
        if (struct?.type === Type.listStruct) readContent(medium, struct).visitBlocks(mark);
      }
    });
    for (const block of this.held) mark(block);
    for (const holder of this.holders) holder.visitBlocks(mark);
    this.#length = length;
  }
}
