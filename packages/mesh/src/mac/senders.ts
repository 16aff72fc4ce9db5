import { LinkAddress } from "../wire/link-address.js";
import type { MacHeader } from "../wire/mac.js";

/** Longer than the retries of one frame take, and shorter than 256 frames do. */
const REPEAT_MS = 500;
/** For so long after a sender's last frame to us alone, nothing takes its place. */
const PROTECTED_MS = 600_000;

export const Freshness = { fresh: 0, repeated: 1, noRoom: 2 } as const;

class Sender {
  readonly address = new LinkAddress();
  /** The frame counter of its last frame, or without security the sequence number. */
  last = 0;
  heardMs = 0;
  isProtected = false;
  addressedMs = 0;
}

/** What was last heard from each neighbour, by which duplicates and replays are known. */
export class Senders {
  readonly #all: Sender[] = [];
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Notes a frame, which must be genuine, and gives its `Freshness`. */
  admit(header: MacHeader, nowMs: number): number {
    const isSecured = header.securityLevel !== 0;
    const number = isSecured ? header.frameCounter : header.sequence;
    let sender = this.#find(header.source);
    if (sender === undefined) {
      sender = this.#makeRoom(nowMs);
      if (sender === undefined) return Freshness.noRoom;
      sender.address.copy(header.source);
      sender.isProtected = false;
    } else if (
      isSecured ? number <= sender.last : number === sender.last && (nowMs - sender.heardMs) >>> 0 < REPEAT_MS
    ) {
      return Freshness.repeated;
    }
    sender.last = number;
    sender.heardMs = nowMs;
    if (isSecured && !header.destination.isBroadcast) {
      sender.isProtected = true;
      sender.addressedMs = nowMs;
    }
    return Freshness.fresh;
  }

  #find(address: LinkAddress): Sender | undefined {
    for (const sender of this.#all) if (sender.address.equals(address)) return sender;
    return undefined;
  }

  /** A forgotten sender's frames can be replayed, so one that has only ever broadcast goes first. */
  #makeRoom(nowMs: number): Sender | undefined {
    if (this.#all.length < this.#limit) {
      const sender = new Sender();
      this.#all.push(sender);
      return sender;
    }
    let chosen: Sender | undefined;
    let best = -1;
    for (const sender of this.#all) {
      if (sender.isProtected && (nowMs - sender.addressedMs) >>> 0 < PROTECTED_MS) continue;
      const score = ((nowMs - sender.heardMs) >>> 2) | (sender.isProtected ? 0 : 1 << 30);
      if (score <= best) continue;
      chosen = sender;
      best = score;
    }
    return chosen;
  }
}
