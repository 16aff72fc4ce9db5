import { codeUnitAt } from "solder:intrinsics";
import { FOLD_RUNS, UPPER_RUNS } from "../text/case-tables.js";
import { pointAt, utf16Length } from "../text/code-points.js";
import { mapPoint } from "../text/unicode-case.js";
import {
  AT_BOUNDARY,
  AT_END,
  AT_START,
  BACKWARD,
  FLAGS_AT,
  IGNORE_CASE,
  LONG_SET,
  MULTILINE,
  UNICODE,
  UNIT,
} from "./instructions.js";

// The instructions that look at the text. Those that consume it give the next position, or -1.

export function longAt(code: string, at: number): number {
  return (codeUnitAt(code, at) << 16) | codeUnitAt(code, at + 1);
}

export function hasFlag(code: string, flag: number): boolean {
  return (codeUnitAt(code, FLAGS_AT) & flag) !== 0;
}

/** Whether the position lies inside a character, which takes the `u` flag and a surrogate pair. */
export function splitsCharacter(code: string, text: string, position: number): boolean {
  return (
    position > 0 && position < text.length && pointAt(text, position - 1) > 0xffff && hasFlag(code, UNICODE)
  );
}

function isInSet(code: string, at: number, isLong: boolean, point: number): boolean {
  let low = 0;
  let high = codeUnitAt(code, at + 1);
  while (low < high) {
    const middle = ((low + high) >> 1) & 0xffff;
    const boundary = isLong ? longAt(code, at + 2 + middle * 2) : codeUnitAt(code, at + 2 + middle);
    if (boundary <= point) low = middle + 1;
    else high = middle;
  }
  return (low & 1) === 1;
}

/** For UNIT, SET or LONG_SET. */
export function afterCharacter(code: string, at: number): number {
  const kind = codeUnitAt(code, at) & ~BACKWARD;
  return (at + 2 + (kind === UNIT ? 0 : codeUnitAt(code, at + 1) << (kind === LONG_SET ? 1 : 0))) | 0;
}

/** For UNIT, SET or LONG_SET. */
export function matchCharacter(code: string, at: number, text: string, position: number): number {
  const instruction = codeUnitAt(code, at);
  const isBackward = instruction >= BACKWARD;
  const index = isBackward ? position - 1 : position;
  if (index < 0 || index >= text.length) return -1;
  let point = codeUnitAt(text, index);
  if (point >= 0xd800 && hasFlag(code, UNICODE)) {
    if (splitsCharacter(code, text, position)) return -1;
    point = pointAt(text, splitsCharacter(code, text, index) ? index - 1 : index);
  }
  const kind = instruction & ~BACKWARD;
  const isMatch =
    kind === UNIT ? point === codeUnitAt(code, at + 1) : isInSet(code, at, kind === LONG_SET, point);
  if (!isMatch) return -1;
  return (isBackward ? position - utf16Length(point) : position + utf16Length(point)) | 0;
}

function isLineEdge(code: string, text: string, index: number): boolean {
  if (index < 0 || index >= text.length) return true;
  const unit = codeUnitAt(text, index);
  return hasFlag(code, MULTILINE) && (unit === 0x0a || unit === 0x0d || unit === 0x2028 || unit === 0x2029);
}

function isWordAt(code: string, text: string, index: number): boolean {
  if (index < 0 || index >= text.length) return false;
  const unit = codeUnitAt(text, index);
  // The long s and the kelvin sign fold to letters of ASCII.
  if (unit === 0x17f || unit === 0x212a) return hasFlag(code, IGNORE_CASE) && hasFlag(code, UNICODE);
  return unit === 0x5f || (unit >= 0x30 && unit <= 0x39) || ((unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a);
}

export function holdsAt(code: string, assertion: number, text: string, position: number): boolean {
  if (assertion === AT_START) return isLineEdge(code, text, position - 1);
  if (assertion === AT_END) return isLineEdge(code, text, position);
  const isBoundary = isWordAt(code, text, position - 1) !== isWordAt(code, text, position);
  return isBoundary === (assertion === AT_BOUNDARY);
}

export function foldedAt(code: string, text: string, index: number): number {
  if (hasFlag(code, UNICODE)) {
    return mapPoint(FOLD_RUNS, pointAt(text, splitsCharacter(code, text, index) ? index - 1 : index));
  }
  const unit = codeUnitAt(text, index);
  const upper = mapPoint(UPPER_RUNS, unit);
  return unit >= 0x80 && upper < 0x80 ? unit : upper;
}
