import { CycleGuard } from "../cycle-guard.js";
import { type GlobalState, NO_STATE } from "./global-state.js";
import { FIRST_PAIR, isSameLink, type Link, overlaps } from "./items.js";
import type { Medium } from "./medium.js";
import { type Pair, readPair } from "./pair.js";

function ifAt(pair: Pair | undefined, link: Link): Pair | undefined {
  return pair !== undefined && isSameLink(pair.link, link) ? pair : undefined;
}

/** The list that is threaded through all metadata pairs, and the global state that it adds up to. */
export class PairList {
  readonly medium: Medium;
  state: GlobalState = NO_STATE;
  /** Pairs that have moved, as their parents know and the list does not yet. */
  moved: Link[] = [];
  /** Changes with every commit. */
  generation = 0;
  /** A digest of the pairs as they were loaded, so that each mount starts to allocate somewhere else. */
  seed = 0;
  /** The two pairs that were used last. */
  #latest: Pair | undefined;
  #previous: Pair | undefined;
  #isLoaded = false;

  constructor(medium: Medium) {
    this.medium = medium;
  }

  fetch(link: Link): Pair {
    const pair = ifAt(this.#latest, link) ?? ifAt(this.#previous, link) ?? readPair(this.medium, link);
    this.#remember(pair);
    return pair;
  }

  changed(pair: Pair): void {
    this.generation++;
    this.#remember(pair);
  }

  /** For blocks that have been put to a new use. */
  evict(link: Link): void {
    if (this.#latest !== undefined && overlaps(this.#latest.link, link)) this.#latest = undefined;
    if (this.#previous !== undefined && overlaps(this.#previous.link, link)) this.#previous = undefined;
  }

  /** After a failure, only the medium knows what happened. */
  forget(): void {
    this.generation++;
    this.#latest = undefined;
    this.#previous = undefined;
    this.#isLoaded = false;
  }

  /** Works out the state, unless it is known. */
  load(): void {
    if (this.#isLoaded) return;
    this.moved = [];
    this.#sumShares();
    if (this.state.hasOrphans) {
      while (this.#findMoved()) this.#sumShares();
    }
    this.#isLoaded = true;
  }

  /** The first pair that passes the test, from a directory's first to its last. */
  findInDirectory(first: Link, test: (pair: Pair) => boolean): Pair | undefined {
    return this.#walk(first, false, test);
  }

  find(test: (pair: Pair) => boolean): Pair | undefined {
    return this.#walk(FIRST_PAIR, true, test);
  }

  each(visit: (pair: Pair) => void): void {
    this.find((pair) => {
      visit(pair);
      return false;
    });
  }

  predecessor(link: Link): Pair | undefined {
    return this.find(({ tail }) => tail !== undefined && overlaps(tail.link, link));
  }

  /** The first pair of every directory that has an entry. */
  children(): Link[] {
    const links: Link[] = [];
    this.each((pair) => {
      for (let id = 0; id < pair.count; id++) {
        const child = pair.child(id);
        if (child !== undefined && id !== this.state.movedFrom(pair.link)) links.push(child);
      }
    });
    return links;
  }

  #walk(first: Link, followsSoftTails: boolean, test: (pair: Pair) => boolean): Pair | undefined {
    const guard = new CycleGuard("the list of metadata blocks");
    for (let link = first; ; ) {
      guard.visit(this.medium.checkBlock(link[0]));
      const pair = this.fetch(link);
      if (test(pair)) return pair;
      const { tail } = pair;
      if (tail === undefined || !(tail.isHard || followsSoftTails)) return undefined;
      link = this.moved.find((each) => overlaps(each, tail.link)) ?? tail.link;
    }
  }

  #remember(pair: Pair): void {
    if (this.#latest === pair) return;
    this.evict(pair.link);
    this.#previous = this.#latest ?? this.#previous;
    this.#latest = pair;
  }

  #sumShares(): void {
    let state = NO_STATE;
    let seed = 0;
    this.each(({ share, revision, end }) => {
      state = state.xor(share);
      seed = Math.imul(seed ^ Math.imul(revision, 0x1_0001) ^ end, 0x9e37_79b1);
      seed ^= seed >>> 15;
    });
    this.state = state;
    this.seed = seed;
  }

  /** One at a time, since the moved pair may be the parent of another. */
  #findMoved(): boolean {
    const children = this.children().filter((child) => !this.moved.some((each) => overlaps(each, child)));
    const stale = this.find((pair) => {
      const link = children.find((child) => overlaps(child, pair.link) && !isSameLink(child, pair.link));
      if (link !== undefined) this.moved.push(link);
      return link !== undefined;
    });
    return stale !== undefined;
  }
}
