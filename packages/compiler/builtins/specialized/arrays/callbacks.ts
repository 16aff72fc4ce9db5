import { appendElement, callWith, elementAt, isArray } from "solder:intrinsics";
import { raiseTypeError } from "../../shared/raise.js";
import { checkCallable } from "../checks.js";
import { ownerOf } from "./array-likes.js";
import { appendHole, isHole, isPresent, type List, readElement } from "./elements.js";

// Each visits the indices that the list had at the start, whatever the callback does to it.

export function visitEach(list: List, callback: unknown, receiver: unknown): void {
  checkCallable(callback);
  const length = list.length;
  const owner = ownerOf(list);
  for (let index = 0; index < length; index++) {
    if (isPresent(list, index)) callWith(callback, receiver, elementAt(list, index), index, owner);
  }
}

export function mapList(list: List, callback: unknown, receiver: unknown): unknown[] {
  checkCallable(callback);
  const result: unknown[] = [];
  const length = list.length;
  const owner = ownerOf(list);
  for (let index = 0; index < length; index++) {
    if (!isPresent(list, index)) appendHole(result);
    else appendElement(result, callWith(callback, receiver, elementAt(list, index), index, owner));
  }
  return result;
}

/** Appends a value, or the elements of an array without its holes. */
export function appendFlattened(target: unknown[], value: unknown): void {
  if (!isArray(value)) {
    appendElement(target, value);
    return;
  }
  for (let index = 0; index < value.length; index++) {
    if (!isHole(value, index)) appendElement(target, elementAt(value, index));
  }
}

export function flatMapList(list: List, callback: unknown, receiver: unknown): unknown[] {
  checkCallable(callback);
  const result: unknown[] = [];
  const length = list.length;
  const owner = ownerOf(list);
  for (let index = 0; index < length; index++) {
    if (!isPresent(list, index)) continue;
    appendFlattened(result, callWith(callback, receiver, elementAt(list, index), index, owner));
  }
  return result;
}

export function filterList(list: List, callback: unknown, receiver: unknown): unknown[] {
  checkCallable(callback);
  const result: unknown[] = [];
  const length = list.length;
  const owner = ownerOf(list);
  for (let index = 0; index < length; index++) {
    if (!isPresent(list, index)) continue;
    const value = elementAt(list, index);
    if (callWith(callback, receiver, value, index, owner)) appendElement(result, value);
  }
  return result;
}

/** Whether the callback gives that verdict on any element. */
export function anyGives(verdict: boolean, list: List, callback: unknown, receiver: unknown): boolean {
  checkCallable(callback);
  const length = list.length;
  const owner = ownerOf(list);
  for (let index = 0; index < length; index++) {
    if (!isPresent(list, index)) continue;
    if (!!callWith(callback, receiver, elementAt(list, index), index, owner) === verdict) return true;
  }
  return false;
}

export function findValue(list: List, backward: boolean, callback: unknown, receiver: unknown): unknown {
  checkCallable(callback);
  const length = list.length;
  const owner = ownerOf(list);
  for (let step = 0; step < length; step++) {
    const index = indexOfStep(step, length, backward);
    const value = readElement(list, index);
    if (callWith(callback, receiver, value, index, owner)) return value;
  }
  return undefined;
}

export function findPosition(list: List, backward: boolean, callback: unknown, receiver: unknown): number {
  checkCallable(callback);
  const length = list.length;
  const owner = ownerOf(list);
  for (let step = 0; step < length; step++) {
    const index = indexOfStep(step, length, backward);
    if (callWith(callback, receiver, readElement(list, index), index, owner)) return index;
  }
  return -1;
}

function indexOfStep(step: number, length: number, backward: boolean): number {
  return backward ? length - 1 - step : step;
}

function reduceFrom(
  list: List,
  backward: boolean,
  callback: unknown,
  initial: unknown,
  firstStep: number,
): unknown {
  let result = initial;
  const length = list.length;
  const owner = ownerOf(list);
  for (let step = firstStep; step < length; step++) {
    const index = indexOfStep(step, length, backward);
    if (isPresent(list, index))
      result = callWith(callback, undefined, result, elementAt(list, index), index, owner);
  }
  return result;
}

export function reduceList(
  list: List,
  backward: boolean,
  callback: unknown,
  hasInitial: boolean,
  initial: unknown,
): unknown {
  checkCallable(callback);
  if (hasInitial) return reduceFrom(list, backward, callback, initial, 0);
  for (let step = 0; step < list.length; step++) {
    const index = indexOfStep(step, list.length, backward);
    if (!isHole(list, index)) return reduceFrom(list, backward, callback, elementAt(list, index), step + 1);
  }
  return raiseTypeError("Reduce of empty array with no initial value");
}
