import {
  appendElement,
  deleteElement,
  elementAt,
  hasElement,
  lengthenArray,
  mayHaveHoles,
  mayShrink,
  setElement,
} from "solder:intrinsics";
import { toInteger } from "../conversions.js";

// Each test here asks the analysis first, so that an array without holes gains none and reads no undefined.

/** An array, a typed array or a `ListView`. */
export type List = ArrayLike<unknown>;

/** For an index in bounds. */
export function isHole(list: List, index: number): boolean {
  return mayHaveHoles(list) && !hasElement(list, index);
}

/** For an index that was in bounds before the program's code last ran. */
export function isCutOff(list: List, index: number): boolean {
  return mayShrink(list) && index >= list.length;
}

/** For an index that was once in bounds. */
export function isPresent(list: List, index: number): boolean {
  return !isCutOff(list, index) && !isHole(list, index);
}

/** For an index that was once in bounds. */
export function readElement(list: List, index: number): unknown {
  return isCutOff(list, index) ? undefined : elementAt(list, index);
}

/** Counts a negative position from the end. The result may be out of bounds. */
export function relativeIndex(list: List, position: unknown): number {
  const index = toInteger(position);
  return index < 0 ? index + list.length : index;
}

export function elementAtPosition(list: List, position: unknown): unknown {
  const index = relativeIndex(list, position);
  return index >= 0 && index < list.length ? elementAt(list, index) : undefined;
}

export function appendHole(array: unknown[]): void {
  lengthenArray(array, array.length + 1);
}

/** Keeps holes. */
export function appendRange(target: unknown[], source: List, from: number, to: number): void {
  for (let index = from; index < to && index < source.length; index++) {
    if (isHole(source, index)) appendHole(target);
    else appendElement(target, elementAt(source, index));
  }
}

/** Turns holes into undefined. */
export function appendValues(target: unknown[], source: List, from: number, to: number): void {
  for (let index = from; index < to && index < source.length; index++) {
    appendElement(target, elementAt(source, index));
  }
}

/** Both indices are in bounds. */
export function copyElement(list: List, to: number, from: number): void {
  if (isHole(list, from)) deleteElement(list, to);
  else setElement(list, to, elementAt(list, from));
}
