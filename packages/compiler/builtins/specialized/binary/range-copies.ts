import { max } from "solder:intrinsics";
import { endIndex, startIndex } from "../conversions.js";
import { TypedArray } from "./typed-array.js";

function isPlainBound(bound: unknown): boolean {
  return bound === undefined || typeof bound === "number";
}

/** Whether no code of the program could tell if `target.set(source.subarray(start, end))` made the view. */
export function needsNoView(
  target: unknown,
  set: unknown,
  source: unknown,
  subarray: unknown,
  start: unknown,
  end: unknown,
): boolean {
  if (!(target instanceof TypedArray && source instanceof TypedArray)) return false;
  if (set !== TypedArray.prototype.set || subarray !== TypedArray.prototype.subarray) return false;
  const isOfOneKind = source.constructor === source.$kind && source.$kind === target.$kind;
  return isOfOneKind && isPlainBound(start) && isPlainBound(end);
}

/** Only where `needsNoView` holds. */
export function setFromRange(
  target: unknown,
  source: unknown,
  start: unknown,
  end: unknown,
  at: unknown,
): void {
  if (!(target instanceof TypedArray && source instanceof TypedArray)) return;
  const from = startIndex(start, source.$length);
  const count = max(endIndex(end, source.$length) - from, 0);
  target.$copyFrom(source, target.$offsetWithRoom(at, count), from, count);
}
