import { collect, heapFigure } from "solder:intrinsics";
import { decimalText } from "./numbers/integer-text.js";
import { raiseRangeError } from "./raise.js";

// These agree with `so_heap_figure` in runtime/heap.h.
const SIZE = 0;
const LIVE = 1;
const PEAK = 2;
const COLLECTIONS = 3;
const LARGEST_GAP = 4;

export interface HeapStatistics {
  size: number;
  live: number;
  free: number;
  largestFree: number;
  peak: number;
  collections: number;
}

/** Collects and compacts first, so that the figures are exact. */
export function heapStatistics(): HeapStatistics {
  collect();
  const size = heapFigure(SIZE);
  const live = heapFigure(LIVE);
  const largestFree = heapFigure(LARGEST_GAP);
  const peak = heapFigure(PEAK);
  return { size, live, free: size - live, largestFree, peak, collections: heapFigure(COLLECTIONS) };
}

export function freeBytes(): number {
  collect();
  return heapFigure(SIZE) - heapFigure(LIVE);
}

export function raiseNoRoom(asked: number): never {
  const live = heapFigure(LIVE);
  const free = decimalText((heapFigure(SIZE) - live) | 0);
  const sizes = `${decimalText(asked)} bytes asked, ${decimalText(live)} live, ${free} free`;
  return raiseRangeError(`Array buffer allocation failed: ${sizes}`);
}
