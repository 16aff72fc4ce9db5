import { allocateString, codeUnitAt, isWideString, noWiderThan, setCodeUnit } from "solder:intrinsics";
import { MAX_LENGTH } from "../../specialized/conversions.js";
import { raiseRangeError } from "../raise.js";

function fill(pattern: string, length: number): string {
  if (length <= 0 || pattern.length === 0) return "";
  if (length > MAX_LENGTH) raiseRangeError("Invalid string length");
  const text = allocateString(length, isWideString(pattern));
  let source = 0;
  for (let index = 0; index < text.length; index++) {
    setCodeUnit(text, index, codeUnitAt(pattern, source));
    source = source + 1 < pattern.length ? (source + 1) | 0 : 0;
  }
  return text;
}

/** Repeats the pattern up to that length, and cuts the last copy short. */
export function repeatToLength(pattern: string, length: number): string {
  return noWiderThan(fill(pattern, length), pattern);
}

export function spaces(count: number): string {
  return repeatToLength(" ", count);
}
