import { elementAt, isObject, min } from "solder:intrinsics";
import { startIndex } from "../conversions.js";
import { sameValueZero } from "../operators.js";
import { isHole, type List, relativeIndex } from "./elements.js";

// An empty list does not convert the position, which shows if that is an object.

export function includesValue(list: List, wanted: unknown, from: unknown): boolean {
  if (isObject(from) && list.length === 0) return false;
  for (let index = startIndex(from, list.length); index < list.length; index++) {
    if (sameValueZero(elementAt(list, index), wanted)) return true;
  }
  return false;
}

export function firstIndexOf(list: List, wanted: unknown, from: unknown): number {
  if (isObject(from) && list.length === 0) return -1;
  for (let index = startIndex(from, list.length); index < list.length; index++) {
    if (!isHole(list, index) && elementAt(list, index) === wanted) return index;
  }
  return -1;
}

export function lastIndexOf(list: List, wanted: unknown, from: unknown): number {
  if (isObject(from) && list.length === 0) return -1;
  for (let index = min(relativeIndex(list, from), list.length - 1); index >= 0; index--) {
    if (!isHole(list, index) && elementAt(list, index) === wanted) return index;
  }
  return -1;
}
