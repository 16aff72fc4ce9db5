import { freeBytes } from "../heap.js";
import { decimalText } from "../numbers/integer-text.js";
import { raiseRangeError } from "../raise.js";

/** Up to this depth nothing is checked. */
export const SHALLOW = 16;

/** More than a level takes on a chip, and than it takes again to walk it. */
const BYTES_TO_BUILD = 128;
const BYTES_TO_WALK = 32;

/**
 * A few bytes of text can open a level, so the heap must not run out over them. Throws unless it has room for some
 * more levels, each with that much text besides, and gives the depth at which to ask again.
 */
export function checkNesting(depth: number, textPerLevel: number): number {
  const more = SHALLOW + (depth >> 3);
  const limit = (depth + more) | 0;
  if (freeBytes() < more * BYTES_TO_BUILD + limit * (BYTES_TO_WALK + textPerLevel))
    raiseRangeError(`JSON is nested too deeply for the free memory, at level ${decimalText(depth)}`);
  return limit;
}
