import { FileSystemError, hasCode } from "../error.js";
import type { Allocator } from "./allocator.js";
import { type CommitWriter, SHARE_SIZE, TAIL_SIZE } from "./commit-writer.js";
import { Draft, LOG_OVERHEAD, type Step } from "./draft.js";
import type { GlobalState } from "./global-state.js";
import type { Link, Tail } from "./items.js";
import { BadBlock } from "./medium.js";
import { type Pair, readPair } from "./pair.js";
import type { PairList } from "./pair-list.js";

/** Bounds the RAM that a pair's index takes, whatever the block size. */
const MAX_ENTRIES = 32;

export interface Change {
  readonly steps?: readonly Step[];
  readonly tail?: Tail;
  /** The next pair, which leaves the list. Its tail and its share of the global state are taken over. */
  readonly drops?: Pair;
  /** The global state from this commit on. */
  readonly state?: GlobalState;
}

/** The pair's spare block is bad, and nothing was committed. */
export class BadPair extends FileSystemError {
  readonly link: Link;

  constructor(link: Link) {
    super("EIO", `block ${link[1]} cannot be written`);
    this.link = link;
  }
}

/** Changes one pair in one atomic step: by adding to its log, or by compacting it into its other block. */
export class Committer {
  /** A pair that is due to move to a less worn block. */
  worn: Link | undefined;
  readonly writer: CommitWriter;
  readonly #pairs: PairList;
  readonly #allocator: Allocator;
  readonly #cycles: number;

  /** A pair is worn after every `cycles` revisions. That must be odd, for its two blocks to take turns. */
  constructor(pairs: PairList, allocator: Allocator, writer: CommitWriter, cycles: number) {
    this.#pairs = pairs;
    this.#allocator = allocator;
    this.writer = writer;
    this.#cycles = cycles;
  }

  commit(pair: Pair, change: Change): void {
    const pairs = this.#pairs;
    let steps = change.steps ?? [];
    let state = change.state ?? pairs.state;
    // A split would renumber the old entry of a rename, so any commit to its pair completes the rename.
    const movedId = pairs.state.movedFrom(pair.link);
    if (movedId >= 0) {
      steps = [...steps, { id: movedId }];
      state = state.withoutMove();
    }
    const draft = new Draft(pair, steps);
    draft.tail = change.drops === undefined ? (change.tail ?? pair.tail) : change.drops.tail;
    let difference = state.xor(pairs.state);
    if (change.drops !== undefined) difference = difference.xor(change.drops.share);
    if (!difference.isZero) draft.share = pair.share.xor(difference);

    pairs.medium.sync();
    if (!this.#append(draft)) this.compact(draft, this.#split(draft));
    pairs.medium.sync();
    pairs.state = state;
  }

  /** Writes a pair that nothing points to yet. `fill` writes its entries. */
  createPair(tail: Tail | undefined, fill?: () => void): Link {
    const allocator = this.#allocator;
    const spare = allocator.allocate();
    allocator.held.push(spare);
    // The spare block is not erased, so it may hold an old log. That must lose to the new one.
    const stale = this.#pairs.medium.word(spare, 0) >>> 0;
    const revision = (stale - (stale % this.#cycles) + this.#cycles + 1) | 0;
    const block = this.#writeFreeBlock(revision, () => {
      fill?.();
      if (tail !== undefined) this.writer.tail(tail);
      this.writer.finish();
    });
    this.#pairs.evict([block, spare]);
    return [block, spare];
  }

  /** Copies the log to a free block, which takes the place of the spare one in the link that is returned. */
  copyPair(pair: Pair): Link {
    const draft = new Draft(pair, []);
    return [
      this.#writeFreeBlock((pair.revision + 1) | 0, () => draft.writeWhole(this.writer, pair.count)),
      pair.link[0],
    ];
  }

  /** Writes the draft's entries before `end` to the spare block. */
  compact(draft: Draft, end: number): void {
    const { medium } = this.#pairs;
    const { link } = draft.pair;
    const revision = (draft.pair.revision + 1) | 0;
    medium.sync();
    try {
      medium.erase(link[1]);
      this.writer.startLog(link[1], revision);
      draft.writeWhole(this.writer, end);
    } catch (error) {
      if (!(error instanceof BadBlock)) throw error;
    }
    // A program that reported a failure may have worked, so the medium decides.
    const pair = readPair(medium, link);
    if (pair.revision !== revision) throw new BadPair(link);
    this.#pairs.changed(pair);
    if ((revision >>> 0) % this.#cycles === 0) this.worn = pair.link;
  }

  #writeFreeBlock(revision: number, fill: () => void): number {
    const allocator = this.#allocator;
    for (let attempt = 0; ; attempt++) {
      const block = allocator.allocateErased();
      try {
        this.writer.startLog(block, revision);
        fill();
        allocator.held.push(block);
        return block;
      } catch (error) {
        allocator.passOver(error, attempt);
      }
    }
  }

  #append(draft: Draft): boolean {
    const { pair } = draft;
    const { medium } = this.#pairs;
    const { end } = pair;
    // The margin lets the log be compacted with a tail and a share, even when no block is free for a split.
    // And the reference implementation, if its cache is smaller than an inline file, reads past that file's end.
    const margin = Math.max(TAIL_SIZE + SHARE_SIZE, draft.largestStruct);
    const fits = end + draft.changeSize + margin <= medium.blockSize;
    const isCrowded = draft.count > MAX_ENTRIES && draft.count > pair.count;
    if (!fits || isCrowded || end % medium.device.programSize !== 0) return false;
    // The forward CRC covers one unit, but a torn program can leave that blank and reach later ones.
    pair.isBlankAfter ||= medium.isBlank(pair.link[0], end);
    if (!pair.isBlankAfter) return false;
    try {
      this.writer.continueLog(pair);
      draft.writeChange(this.writer);
    } catch (error) {
      if (!(error instanceof BadBlock)) throw error;
      pair.isBlankAfter = false;
    }
    pair.replay();
    this.#pairs.changed(pair);
    return pair.end > end;
  }

  /** Moves the last entries to new pairs until the rest fill half a block at most. Returns how many remain. */
  #split(draft: Draft): number {
    const { blockSize } = this.#pairs.medium;
    const capacity = blockSize - LOG_OVERHEAD;
    const half = Math.min(blockSize >>> 1, capacity);
    let end = draft.count;
    while (end > 1 && (end > MAX_ENTRIES || draft.sizeOf(0, end) > half)) {
      let start = end - 1;
      let size = draft.sizeOf(start, end);
      if (size > capacity) throw new FileSystemError("ENOSPC", "an entry is too large for a block");
      while (2 * start > end + 1 && end - start < MAX_ENTRIES) {
        size += draft.sizeOf(start - 1, start);
        if (size > half) break;
        start--;
      }
      try {
        const link = this.createPair(draft.tail, () => draft.writeEntries(this.writer, start, end));
        draft.tail = { link, isHard: true };
      } catch (error) {
        if (!hasCode(error, "ENOSPC") || draft.count > Math.max(0xfe, draft.pair.count)) throw error;
        break;
      }
      end = start;
    }
    if (draft.sizeOf(0, end) > capacity) throw new FileSystemError("ENOSPC");
    return end;
  }
}
