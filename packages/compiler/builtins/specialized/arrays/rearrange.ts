import {
  appendElement,
  deleteElement,
  elementAt,
  isArray,
  lengthenArray,
  min,
  setElement,
  shortenArray,
} from "solder:intrinsics";
import { endIndex, startIndex } from "../conversions.js";
import { copyElement, isHole, type List } from "./elements.js";

/** The ranges are in bounds, and may overlap. */
function moveRange(list: List, to: number, from: number, count: number): void {
  if (to < from) {
    for (let offset = 0; offset < count; offset++) copyElement(list, to + offset, from + offset);
  } else {
    for (let offset = count - 1; offset >= 0; offset--) copyElement(list, to + offset, from + offset);
  }
}

export function removeRange(array: unknown[], start: number, count: number): void {
  moveRange(array, start, start + count, array.length - start - count);
  shortenArray(array, array.length - count);
}

export function insertItems(array: unknown[], start: number, items: unknown[]): void {
  if (items.length === 0) return;
  const moved = array.length - start;
  // Growing by the items themselves makes no holes.
  if (isArray(array)) for (const item of items) appendElement(array, item);
  else lengthenArray(array, start + moved + items.length);
  moveRange(array, start + items.length, start, moved);
  for (let offset = 0; offset < items.length; offset++)
    setElement(array, start + offset, elementAt(items, offset));
}

export function copyWithinList(list: List, target: unknown, start: unknown, end: unknown): void {
  const length = list.length;
  const to = startIndex(target, length);
  const from = startIndex(start, length);
  const stop = min(endIndex(end, length), list.length);
  moveRange(list, to, from, min(stop - from, list.length - to));
}

export function fillList(list: List, value: unknown, start: unknown, end: unknown): void {
  const length = list.length;
  const from = startIndex(start, length);
  const to = min(endIndex(end, length), list.length);
  for (let index = from; index < to; index++) setElement(list, index, value);
}

export function reverseList(list: List): void {
  for (let low = 0, high = list.length - 1; low < high; low++, high--) {
    const wasHole = isHole(list, low);
    const value = elementAt(list, low);
    copyElement(list, low, high);
    if (wasHole) deleteElement(list, high);
    else setElement(list, high, value);
  }
}
