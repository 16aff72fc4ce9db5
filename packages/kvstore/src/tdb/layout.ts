import { KVStoreError } from "@solder-os/kvstore-port";
import { Area } from "./area.js";
import type { Medium } from "./medium.js";

/** One way to divide the device. Both areas have the size of the smaller. */
export interface Layout {
  readonly first: Area;
  readonly second: Area;
}

function divide(medium: Medium, split: number, end: number): Layout | undefined {
  const size = Math.min(split, end - split);
  const first = new Area(medium, 0, size);
  return size >= first.logOffset ? { first, second: new Area(medium, split, size) } : undefined;
}

/** Mbed OS 6: each area takes as many sectors as fit in half the device. */
function currentLayout(medium: Medium): Layout | undefined {
  const half = medium.size >>> 1;
  const split = medium.boundaryUpTo(half);
  return divide(medium, split, medium.boundaryUpTo(split + half));
}

/** Mbed OS 5: the first area takes sectors until it has half the device, and the second has the rest. */
function legacyLayout(medium: Medium): Layout | undefined {
  return divide(medium, medium.boundaryFrom(medium.size >>> 1), medium.boundaryUpTo(medium.size));
}

/** The layout for a new store, followed by that of Mbed OS 5 where it differs. */
export function possibleLayouts(medium: Medium): Layout[] {
  const layouts: Layout[] = [];
  if (medium.size > 0) {
    const current = currentLayout(medium);
    const legacy = legacyLayout(medium);
    if (current !== undefined) layouts.push(current);
    if (legacy !== undefined && legacy.second.start !== current?.second.start) layouts.push(legacy);
  }
  if (layouts.length === 0) {
    const message = `a device of ${medium.size} bytes is too small: a store needs two areas of whole sectors`;
    throw new KVStoreError("INVALID_SIZE", message);
  }
  return layouts;
}
