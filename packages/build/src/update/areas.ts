// Places the bootloader's areas. Devices in the field depend on the result, so the same request must always give the same.

import { formatBytes } from "../firmware/memory-use.js";
import { edgeAbove } from "../firmware/sectors.js";
import { endOf } from "../firmware/segment.js";
import type { MemoryRegion } from "../targets/target.js";

export interface Areas {
  readonly bootloader: MemoryRegion;
  readonly journal: MemoryRegion;
  readonly primary: MemoryRegion;
  /** With an external flash, these two have its addresses. */
  readonly secondary: MemoryRegion;
  readonly scratch: MemoryRegion;
}

export interface AreaRequest {
  /** The start of each sector of the chip's flash, and then the end of the last. */
  readonly edges: readonly number[];
  readonly bootloaderSize: number;
  /** No area reaches past this. */
  readonly storeStart: number;
  readonly leastSlotSize: number;
  readonly slotSize?: number;
  /** The same as `edges`, for the part of another chip that takes the secondary slot and the scratch area. */
  readonly externalEdges?: readonly number[];
}

type Slots = Pick<Areas, "primary" | "secondary" | "scratch">;

const JOURNAL_SECTORS = 2;
/** Small sectors before the large ones may be left unused. An STM32F4 has five. */
const MOST_SKIPPED_SECTORS = 5;
/** The scratch area is erased for each run that is swapped, so this bounds its wear. */
const MOST_RUNS = 16;

/** The whole sectors from `origin` on that hold that much. */
function covering(edges: readonly number[], origin: number, size: number): MemoryRegion | undefined {
  const end = edgeAbove(edges, origin + size);
  return end === undefined ? undefined : { origin, size: end - origin };
}

/** The most bytes between two places at which both slots have an edge. */
function longestRun(primaryEdges: readonly number[], spareEdges: readonly number[]): number {
  const spare = new Set(spareEdges.map((edge) => edge - spareEdges[0]));
  const shared = primaryEdges.map((edge) => edge - primaryEdges[0]).filter((offset) => spare.has(offset));
  return Math.max(...shared.slice(1).map((offset, index) => offset - shared[index]));
}

/** The secondary slot starts at the first of `spareEdges`, and the scratch area follows it. */
function slotsFor(primaryEdges: readonly number[], spareEdges: readonly number[]): Slots | undefined {
  const size = primaryEdges[primaryEdges.length - 1] - primaryEdges[0];
  const secondary = covering(spareEdges, spareEdges[0], size);
  if (secondary?.size !== size) return undefined;
  const scratchSize = Math.max(longestRun(primaryEdges, spareEdges), size / MOST_RUNS);
  const scratch = covering(spareEdges, endOf(secondary), scratchSize);
  return scratch && { primary: { origin: primaryEdges[0], size }, secondary, scratch };
}

/** Of each start that is worth trying, the largest slots that fit in `free`. */
function largestSlots(free: readonly number[], request: AreaRequest, slotSize?: number): Slots | undefined {
  let best: Slots | undefined;
  for (let first = 0; first <= MOST_SKIPPED_SECTORS; first++) {
    for (let last = free.length - 1; last > first; last--) {
      const size = free[last] - free[first];
      if (size < request.leastSlotSize || size <= (best?.primary.size ?? 0)) break;
      if (size !== (slotSize ?? size)) continue;
      best = slotsFor(free.slice(first, last + 1), request.externalEdges ?? free.slice(last)) ?? best;
    }
  }
  return best;
}

function describeSectors(edges: readonly number[]): string {
  const groups: { count: number; size: number }[] = [];
  for (const [index, edge] of edges.slice(1).entries()) {
    const size = edge - edges[index];
    const group = groups[groups.length - 1];
    if (group?.size === size) group.count++;
    else groups.push({ count: 1, size });
  }
  return groups.map(({ count, size }) => `${count} of ${formatBytes(size)}`).join(", then ") || "none";
}

function explain(request: AreaRequest, taken: number, free: readonly number[]): string {
  const { edges, storeStart, slotSize, leastSlotSize, externalEdges } = request;
  const end = edges[edges.length - 1];
  const largest = largestSlots(free, request)?.primary.size;
  const wanted = slotSize === undefined ? `at least ${formatBytes(leastSlotSize)}` : formatBytes(slotSize);
  return [
    `there is no room for two slots of ${wanted} in whole sectors, and a scratch area for their largest sector.`,
    `Of ${formatBytes(end - edges[0])} of flash, the bootloader and its journal take ${formatBytes(taken)},`,
    `and the stores ${formatBytes(end - storeStart)}. The sectors that are left are: ${describeSectors(free)}.`,
    ...(externalEdges ? [`The external flash has: ${describeSectors(externalEdges)}.`] : []),
    largest === undefined
      ? 'Lower "update.storeSize", or put the second slot in an "update.externalFlash" that has room.'
      : `The largest slots that fit have ${formatBytes(largest)}.`,
  ].join(" ");
}

/** Throws an error with the sizes if they do not fit. */
export function placeAreas(request: AreaRequest): Areas {
  const { edges, storeStart } = request;
  const bootloader = covering(edges, edges[0], request.bootloaderSize);
  const after = bootloader === undefined ? [] : edges.filter((edge) => edge >= endOf(bootloader));
  const journalEnd = after[JOURNAL_SECTORS] ?? edges[edges.length - 1];
  const free = after.slice(JOURNAL_SECTORS).filter((edge) => edge <= storeStart);
  const slots = largestSlots(free, request, request.slotSize);
  if (bootloader === undefined || slots === undefined)
    throw new Error(explain(request, journalEnd - edges[0], free));
  return { bootloader, journal: { origin: after[0], size: journalEnd - after[0] }, ...slots };
}
