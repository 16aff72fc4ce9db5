import { appendElement, elementAt, isArray, isObject } from "solder:intrinsics";
import { raiseTypeError } from "../../shared/raise.js";
import { TypedArray } from "../binary/typed-array.js";
import { checkPresent } from "../checks.js";
import { arrayLikeLength } from "./create.js";
import { appendHole, isHole, type List } from "./elements.js";

// Through `call`, a method of arrays may get anything that has a length. Then it works on a copy.

export interface Copy extends Array<unknown> {
  /** What callbacks get as the array. */
  $source?: List;
}

function copyOf(source: List): Copy {
  const copy: Copy = [];
  const length = arrayLikeLength(source);
  for (let index = 0; index < length; index++) {
    if (isObject(source) && !(index in source)) appendHole(copy);
    else appendElement(copy, source[index]);
  }
  copy.$source = source;
  return copy;
}

/** For a method that only reads. */
export function thisList(value: unknown): List {
  return isArray(value) || value instanceof TypedArray ? value : copyOf(checkPresent(value) as List);
}

/** For a method that changes its receiver. Unless that is an array, it must end with `writeBack`. */
export function thisArray(value: unknown): unknown[] {
  return isArray(value) ? value : copyOf(checkPresent(value) as List);
}

export function writeBack(copy: unknown[], receiver: unknown, setsLength: boolean): void {
  if (typeof receiver === "string" && (setsLength || receiver !== ""))
    raiseTypeError("A string cannot be changed");
  if (!isObject(receiver)) return;
  const target = receiver as unknown[];
  const oldLength = arrayLikeLength(target);
  for (let index = 0; index < copy.length || index < oldLength; index++) {
    if (index >= copy.length || isHole(copy, index)) delete target[index];
    else if (!(index in target && Object.is(target[index], elementAt(copy, index))))
      target[index] = elementAt(copy, index);
  }
  if (setsLength) target.length = copy.length;
}
