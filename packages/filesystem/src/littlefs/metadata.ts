import { damaged, FileSystemError, hasCode } from "../error.js";
import type { Allocator } from "./allocator.js";
import { BadPair, type Committer } from "./committer.js";
import { Draft } from "./draft.js";
import type { GlobalState } from "./global-state.js";
import { FIRST_PAIR, isSameLink, type Link, overlaps, wordsItem } from "./items.js";
import type { Pair } from "./pair.js";
import type { PairList } from "./pair-list.js";
import { Type } from "./tags.js";

/**
 * Keeps the pairs consistent. An operation makes one deciding commit, and notes what remains in the global state.
 * The rest is done by the same code as after a power cut. Moving a pair off a bad or worn block is an operation of
 * its own, which changes no content.
 */
export class Metadata {
  readonly #pairs: PairList;
  readonly #allocator: Allocator;
  readonly #committer: Committer;

  constructor(pairs: PairList, allocator: Allocator, committer: Committer) {
    this.#pairs = pairs;
    this.#allocator = allocator;
    this.#committer = committer;
  }

  /** `operation` is run again from its start if it meets a bad block. */
  transact(operation: () => void): void {
    this.#persist(operation);
    try {
      this.#persist(() => this.#levelWear());
      this.#persist(() => {});
    } catch (error) {
      // The operation has happened. What remains is tried again, and reported, by the next one.
      if (!(error instanceof FileSystemError)) throw error;
    }
  }

  /** Removes an entry. A pair that this would empty leaves its directory, unless it is the first. */
  removeEntry(pair: Pair, id: number, state: GlobalState): void {
    const before = pair.count === 1 ? this.#pairs.predecessor(pair.link) : undefined;
    if (before?.tail?.isHard) {
      this.#committer.commit(before, { drops: pair, state });
    } else {
      const isImplied = this.#pairs.state.movedFrom(pair.link) === id;
      this.#committer.commit(pair, { steps: isImplied ? [] : [{ id }], state });
    }
  }

  #persist(operation: () => void): void {
    const pairs = this.#pairs;
    let bad: Link | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        pairs.load();
        if (bad !== undefined) this.#relocate(pairs.fetch(bad));
        this.#repair();
        operation();
        return;
      } catch (error) {
        pairs.forget();
        if (!(error instanceof BadPair) || attempt > pairs.medium.blockCount) throw error;
        // The first pair cannot move. One more try tells a passing fault from a bad block.
        const isFirst = overlaps(error.link, FIRST_PAIR);
        if (isFirst && attempt > 1) throw error;
        bad = isFirst ? undefined : error.link;
      } finally {
        this.#allocator.held = [];
      }
    }
  }

  #repair(): void {
    const pairs = this.#pairs;
    while (pairs.moved.length > 0) {
      const link = pairs.moved[0];
      this.#committer.commit(this.#requirePredecessor(link), { tail: { link, isHard: false } });
      pairs.moved.shift();
    }
    if (pairs.state.hasMove) {
      const pair = pairs.find((each) => overlaps(each.link, pairs.state.link));
      const id = pairs.state.movedFrom(pairs.state.link);
      if (pair === undefined || id >= pair.count) throw damaged("an unfinished rename has no source");
      this.removeEntry(pair, id, pairs.state.withoutMove());
    }
    if (pairs.state.hasOrphans) this.#dropOrphans();
  }

  #dropOrphans(): void {
    const pairs = this.#pairs;
    const children = pairs.children();
    const precedesOrphan = ({ tail }: Pair): boolean =>
      tail !== undefined && !tail.isHard && !children.some((child) => overlaps(child, tail.link));
    let last: Pair | undefined;
    for (
      let before = pairs.find(precedesOrphan);
      before?.tail !== undefined;
      before = pairs.find(precedesOrphan)
    ) {
      // From the directory's end, so that none of its pairs is ever joined to another directory.
      let orphan = pairs.fetch(before.tail.link);
      while (orphan.tail?.isHard) {
        before = orphan;
        orphan = pairs.fetch(orphan.tail.link);
      }
      this.#committer.commit(before, { drops: orphan });
      last = before;
    }
    this.#committer.commit(pairs.fetch(last?.link ?? this.#lastPair().link), {
      state: pairs.state.withOrphans(false),
    });
  }

  #lastPair(): Pair {
    return this.#pairs.find(({ tail }) => tail === undefined) as Pair;
  }

  #requirePredecessor(link: Link): Pair {
    const pair = this.#pairs.predecessor(link);
    if (pair === undefined)
      throw damaged(`the directory in block ${link[0]} is missing from the list of pairs`);
    return pair;
  }

  /** Replaces the pair's spare block. The parent learns of it first, and `#repair` then tells the list. */
  #relocate(pair: Pair): void {
    const pairs = this.#pairs;
    // A second move would leave the pair no block in common with the list's link to it.
    if (pairs.moved.some((each) => overlaps(each, pair.link))) {
      throw new FileSystemError("EIO", `block ${pair.link[1]} cannot be written`);
    }
    const link = this.#committer.copyPair(pair);
    const movedId = pairs.state.movedFrom(pair.link);
    const state = movedId < 0 ? pairs.state : pairs.state.withMove(link, movedId);
    const before = this.#requirePredecessor(pair.link);
    const isHard = before.tail?.isHard === true;
    const parent = isHard ? undefined : pairs.find((each) => this.#idOfChild(each, pair.link) >= 0);
    if (parent === undefined) {
      this.#committer.commit(before, { tail: { link, isHard }, state });
      return;
    }
    const steps = [{ id: this.#idOfChild(parent, pair.link), struct: wordsItem(Type.pairStruct, link) }];
    if (isSameLink(parent.link, before.link)) {
      this.#committer.commit(parent, { steps, tail: { link, isHard }, state });
    } else {
      this.#committer.commit(parent, { steps, state: state.withOrphans(true) });
      pairs.moved.push(link);
    }
  }

  #idOfChild(pair: Pair, link: Link): number {
    for (let id = 0; id < pair.count; id++) {
      const child = pair.child(id);
      if (child !== undefined && overlaps(child, link) && id !== this.#pairs.state.movedFrom(pair.link))
        return id;
    }
    return -1;
  }

  #levelWear(): void {
    const { worn } = this.#committer;
    this.#committer.worn = undefined;
    const pair = worn && this.#pairs.find((each) => isSameLink(each.link, worn));
    if (pair === undefined) return;
    try {
      if (overlaps(pair.link, FIRST_PAIR)) this.#vacateFirstPair(pair);
      else this.#relocate(pair);
    } catch (error) {
      if (!hasCode(error, "ENOSPC")) throw error;
    }
  }

  /** The first pair cannot move, so its files do, behind a copy of the superblock. That costs two blocks for good. */
  #vacateFirstPair(pair: Pair): void {
    const committer = this.#committer;
    if (pair.count < 2 || this.#allocator.countFree() < 2 + (this.#pairs.medium.blockCount >>> 3)) return;
    const draft = new Draft(pair, []);
    const link = committer.createPair(pair.tail, () => draft.writeEntries(committer.writer, 0, pair.count));
    draft.tail = { link, isHard: true };
    committer.compact(draft, 1);
    this.#pairs.medium.sync();
  }
}
