import { copyBytes, read8, write8 } from "@solder-os/netstack/link";
import { LinkAddress } from "../wire/link-address.js";
import type { MacHeader } from "../wire/mac.js";

/** The mesh's MTU of 1,280, and room for the headers that routers add. */
export const LONGEST_PACKET = 1500;
/** RFC 4944 allows up to 60 s. */
const LIFETIME_MS = 10_000;
/** A sender gives a fragment up in less than this. */
const STALLED_MS = 500;
const UNIT_SHIFT = 3;
const Unit = { missing: 0, beginsFragment: 1, continuesFragment: 2 } as const;

/** One packet whose fragments are arriving. */
export class Reassembly {
  readonly bytes = new Uint8Array(LONGEST_PACKET);
  readonly source = new LinkAddress();
  isBroadcast = false;
  tag = 0;
  /** It is 0 while this is free. */
  size = 0;
  missing = 0;
  startedMs = 0;
  advancedMs = 0;
  /** What decompressing the first fragment has told. */
  produced = 0;
  lacksChecksum = false;
  /** A `Unit` for each 8 bytes, in two bits. */
  readonly #units = new Uint8Array((LONGEST_PACKET >> 5) + 2);

  get hasFirst(): boolean {
    return this.#unitAt(0) !== Unit.missing;
  }

  restart(size: number, nowMs: number): void {
    this.size = size;
    this.missing = size;
    this.startedMs = nowMs;
    this.#units.fill(0);
  }

  /** Gives false for a duplicate. Any other that overlaps drops what came before (RFC 4944, section 5.3). */
  add(offset: number, source: Uint8Array, from: number, length: number, nowMs: number): boolean {
    const first = offset >> UNIT_SHIFT;
    const end = (offset + length + 7) >> UNIT_SHIFT;
    let overlaps = false;
    let isDuplicate = this.#unitAt(end) !== Unit.continuesFragment;
    for (let unit = first; unit < end; unit++) {
      overlaps ||= this.#unitAt(unit) !== Unit.missing;
      isDuplicate &&= this.#unitAt(unit) === (unit === first ? Unit.beginsFragment : Unit.continuesFragment);
    }
    if (isDuplicate) return false;
    if (overlaps) this.restart(this.size, nowMs);
    for (let unit = first; unit < end; unit++)
      this.#mark(unit, unit === first ? Unit.beginsFragment : Unit.continuesFragment);
    copyBytes(this.bytes, offset, source, from, length);
    this.missing = (this.missing - length) | 0;
    this.advancedMs = nowMs;
    return true;
  }

  #unitAt(unit: number): number {
    return (read8(this.#units, unit >> 2) >> ((unit & 3) << 1)) & 3;
  }

  #mark(unit: number, kind: number): void {
    write8(this.#units, unit >> 2, read8(this.#units, unit >> 2) | (kind << ((unit & 3) << 1)));
  }
}

/** A fixed number of them. A packet that is making progress gives way only to its own sender's next. */
export class Reassemblies {
  readonly #all: Reassembly[] = [];

  constructor(count: number) {
    for (let index = 0; index < count; index++) this.#all.push(new Reassembly());
  }

  freeCount(nowMs: number): number {
    let count = 0;
    for (const each of this.#all) if (isFree(each, nowMs)) count++;
    return count;
  }

  clear(): void {
    for (const each of this.#all) each.size = 0;
  }

  /** Finds the packet of a fragment, or begins it if there is room. */
  find(
    header: MacHeader,
    tag: number,
    size: number,
    isFirst: boolean,
    nowMs: number,
  ): Reassembly | undefined {
    const { isBroadcast } = header.destination;
    let chosen: Reassembly | undefined;
    let best = 0;
    for (const each of this.#all) {
      const isSenders = each.source.equals(header.source);
      let claim = 0;
      if (isFree(each, nowMs)) claim = 3;
      else if (isSenders && each.tag === tag && each.size === size && each.isBroadcast === isBroadcast)
        return each;
      else if ((nowMs - each.advancedMs) >>> 0 >= STALLED_MS) claim = 2;
      else if (isFirst && (isSenders || !each.hasFirst)) claim = 1;
      if (claim <= best) continue;
      chosen = each;
      best = claim;
    }
    if (chosen === undefined) return undefined;
    chosen.source.copy(header.source);
    chosen.isBroadcast = isBroadcast;
    chosen.tag = tag;
    chosen.restart(size, nowMs);
    return chosen;
  }
}

function isFree({ size, startedMs }: Reassembly, nowMs: number): boolean {
  return size === 0 || (nowMs - startedMs) >>> 0 >= LIFETIME_MS;
}
