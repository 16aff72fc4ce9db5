import { FOLD_RUNS, UPPER_RUNS } from "../text/case-tables.js";

/** Ascending boundaries: a first member, the first point after it that is none, and so on by turns. */
export type PointSet = number[];

export const END_OF_POINTS = 0x110000;

/** How many boundaries are at or below the point. It is odd for a member. */
function rank(set: PointSet, point: number): number {
  let low = 0;
  let high = set.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (set[middle] <= point) low = middle + 1;
    else high = middle;
  }
  return low;
}

function overlaps(set: PointSet, first: number, last: number): boolean {
  const below = rank(set, first);
  return (below & 1) === 1 || rank(set, last) > below;
}

export function addRange(set: PointSet, first: number, last: number): void {
  const from = rank(set, first - 1);
  const to = rank(set, last + 1);
  const tail = set.slice(to);
  set.length = from;
  if ((from & 1) === 0) set.push(first);
  if ((to & 1) === 0) set.push(last + 1);
  for (const boundary of tail) set.push(boundary);
}

export function addSet(set: PointSet, other: PointSet): void {
  for (let at = 0; at < other.length; at += 2) addRange(set, other[at] | 0, (other[at + 1] | 0) - 1);
}

export function complementOf(set: PointSet): PointSet {
  const complement: PointSet = [];
  if (set[0] !== 0) complement.push(0);
  for (const boundary of set) if (boundary !== 0 && boundary !== END_OF_POINTS) complement.push(boundary);
  if ((complement.length & 1) === 1) complement.push(END_OF_POINTS);
  return complement;
}

/** Adds what the members map to, or else what maps to a member. `case-tables.ts` describes the runs. */
function addMapped(set: PointSet, isUnicode: boolean, isInverse: boolean): void {
  const runs = isUnicode ? FOLD_RUNS : UPPER_RUNS;
  for (let at = 0; at < runs.length; at += 3) {
    const shape = runs.charCodeAt(at + 1) | 0;
    const plane = (shape & 2) << 15;
    const source = plane | runs.charCodeAt(at);
    const target = plane | runs.charCodeAt(at + 2);
    if (!isUnicode && (plane > 0 || (source >= 0x80 && target < 0x80))) continue;
    const from = isInverse ? target : source;
    const to = isInverse ? source : target;
    if (!overlaps(set, from, from + (shape >> 2))) continue;
    for (let step = 0; step <= shape >> 2; step += 1 + (shape & 1)) {
      if (overlaps(set, from + step, from + step)) addRange(set, to + step, to + step);
    }
  }
}

/** Adds every point that the `i` flag takes for a member, so that matching needs no tables. */
export function addOtherCases(set: PointSet, isUnicode: boolean): void {
  addMapped(set, isUnicode, false);
  addMapped(set, isUnicode, true);
}
