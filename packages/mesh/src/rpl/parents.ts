import { LinkAddress } from "../wire/link-address.js";
import { INFINITE_RANK } from "../wire/rpl.js";
import type { Dodag } from "./dodag.js";

/** A link's cost is the transmissions that a frame is expected to take (ETX), in 128ths. */
const ONE_TRANSMISSION = 128;
const UNTRIED_ETX = 192;
/** What a frame that never got through counts as. */
const FAILED_TRANSMISSIONS = 12;
/** Each frame moves the estimate by a sixteenth. */
const SMOOTHING_SHIFT = 4;
/** A neighbour is lost after so many frames in a row have failed, over so long. A burst of traffic ends sooner. */
const MOST_FAILURES = 4;
const LOST_AFTER_MS = 3000;
/** For so long, a neighbour that has sent a packet up through us is no way up. */
const DEPENDENT_MS = 3000;
/** So long ago that nothing counts it as recent. */
const LONG_AGO_MS = 0x100_0000;
/** RFC 6719, section 5. */
const MAX_LINK_METRIC = 512;
const MAX_PATH_COST = 32_768;
const SWITCH_THRESHOLD = 192;

/** A neighbour that has advertised a rank. */
export class Candidate {
  readonly address = new LinkAddress();
  /** The last half of its address in the mesh. */
  readonly name = new LinkAddress();
  rank = INFINITE_RANK;
  dtsn = 0;
  etx = UNTRIED_ETX;
  /** Frames in a row that did not get through. */
  failures = 0;
  isLost = false;
  triedMs = 0;
  /** When it last sent a packet up through us. */
  dependedMs = 0;
  #failingSinceMs = 0;

  measure(transmissions: number, isDelivered: boolean, nowMs: number): void {
    const sample = (isDelivered ? transmissions : FAILED_TRANSMISSIONS) * ONE_TRANSMISSION;
    this.etx = (this.etx + ((sample - this.etx) >> SMOOTHING_SHIFT)) | 0;
    if (this.failures === 0) this.#failingSinceMs = nowMs;
    this.failures = isDelivered ? 0 : Math.min(this.failures + 1, MOST_FAILURES);
    this.isLost = this.failures === MOST_FAILURES && (nowMs - this.#failingSinceMs) >>> 0 >= LOST_AFTER_MS;
    this.triedMs = nowMs;
  }

  /** Its radio acknowledges, but nothing comes of that, as when its tables are full. */
  distrust(): void {
    this.etx = MAX_LINK_METRIC;
  }

  /** It is chosen again if there is no better. */
  forgive(): void {
    this.failures = 0;
    this.isLost = false;
    this.etx = Math.min(this.etx, MAX_LINK_METRIC);
  }
}

/** The best few candidates, and the choice among them by MRHOF (RFC 6719). */
export class Parents {
  readonly #all: Candidate[] = [];
  readonly #dodag: Dodag;
  readonly #limit: number;
  preferred: Candidate | undefined = undefined;

  constructor(dodag: Dodag, limit: number) {
    this.#dodag = dodag;
    this.#limit = limit;
  }

  find(address: LinkAddress): Candidate | undefined {
    for (const each of this.#all) if (each.address.equals(address)) return each;
    return undefined;
  }

  /** In a full table it takes the place of the worst, if it promises better. */
  add(address: LinkAddress, rank: number, nowMs: number): Candidate | undefined {
    let chosen: Candidate | undefined;
    let worst = rank + Math.max(UNTRIED_ETX, this.#dodag.minHopRankIncrease);
    if (this.#all.length < this.#limit) {
      chosen = new Candidate();
      this.#all.push(chosen);
    } else {
      for (const each of this.#all) {
        const cost = each.isLost ? INFINITE_RANK : this.rankThrough(each);
        if (each === this.preferred || cost <= worst) continue;
        chosen = each;
        worst = cost;
      }
    }
    if (chosen === undefined) return undefined;
    chosen.address.copy(address);
    chosen.name.copy(address);
    chosen.etx = UNTRIED_ETX;
    chosen.forgive();
    chosen.triedMs = (nowMs - LONG_AGO_MS) | 0;
    chosen.dependedMs = chosen.triedMs;
    return chosen;
  }

  /** What is known of the links stays. */
  forgetRanks(): void {
    for (const each of this.#all) each.rank = INFINITE_RANK;
  }

  rankThrough({ rank, etx }: Candidate): number {
    return Math.min(rank + Math.max(etx, this.#dodag.minHopRankIncrease), INFINITE_RANK);
  }

  /** Section 3.2.2. While the preferred parent will do, it stays, unless `mayImprove` and another is clearly better. */
  choose(mayImprove: boolean, nowMs: number): Candidate | undefined {
    const { preferred } = this;
    // A new parent must have a rank that no node below us can have, or the two would form a loop.
    const { feasibleRank } = this.#dodag;
    if (preferred === undefined || !this.#isUsable(preferred))
      return this.#bestBut(undefined, feasibleRank, nowMs);
    const other = mayImprove ? this.#bestBut(preferred, feasibleRank, nowMs) : undefined;
    const isBetter =
      other !== undefined && this.rankThrough(other) + SWITCH_THRESHOLD <= this.rankThrough(preferred);
    return isBetter ? other : preferred;
  }

  /**
   * Another way up for one packet. A dying parent raises the ranks of all its children, so failing a safe way it takes a
   * neighbour whose rank has risen as ours has. RPL's option ends any loop that comes of that.
   */
  detourAround(failed: Candidate, nowMs: number): Candidate | undefined {
    const { feasibleRank, rank } = this.#dodag;
    return this.#bestBut(failed, feasibleRank, nowMs) ?? this.#bestBut(failed, rank, nowMs);
  }

  /** Of those that are less than a hop below that rank. */
  #bestBut(excluded: Candidate | undefined, rank: number, nowMs: number): Candidate | undefined {
    const limit = rank + this.#dodag.minHopRankIncrease;
    let best: Candidate | undefined;
    for (const each of this.#all) {
      if (each === excluded || !this.#isUsable(each) || each.etx > MAX_LINK_METRIC || each.rank >= limit)
        continue;
      // RFC 6550, section 11.1: whatever its rank was, it would get its own packets back.
      if ((nowMs - each.dependedMs) >>> 0 < DEPENDENT_MS) continue;
      if (best === undefined || this.rankThrough(each) < this.rankThrough(best)) best = each;
    }
    return best;
  }

  /** Of those that could stand in for the parent, the one whose link was tried longest ago. */
  stalest(nowMs: number): Candidate | undefined {
    let chosen: Candidate | undefined;
    for (const each of this.#all) {
      if (each === this.preferred || each.rank >= this.#dodag.rank) continue;
      if (chosen === undefined || (nowMs - each.triedMs) >>> 0 > (nowMs - chosen.triedMs) >>> 0)
        chosen = each;
    }
    return chosen;
  }

  /** RFC 6550, section 8.2.2.4, limits how far a rank may rise within one version. */
  #isUsable(candidate: Candidate): boolean {
    const { lowestRank, maxRankIncrease } = this.#dodag;
    const rank = this.rankThrough(candidate);
    return (
      !candidate.isLost &&
      rank <= MAX_PATH_COST &&
      (maxRankIncrease === 0 || rank <= lowestRank + maxRankIncrease)
    );
  }
}
