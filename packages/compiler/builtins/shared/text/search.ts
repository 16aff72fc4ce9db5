import { codeUnitAt } from "solder:intrinsics";

/** The unit at a non-negative index, or -1 past the end. */
export function unitOrEnd(text: string, index: number): number {
  return index < text.length ? codeUnitAt(text, index) : -1;
}

export function matchesAt(text: string, wanted: string, at: number): boolean {
  if (at < 0 || at + wanted.length > text.length) return false;
  for (let index = 0; index < wanted.length; index++) {
    if (codeUnitAt(text, at + index) !== codeUnitAt(wanted, index)) return false;
  }
  return true;
}

export function findText(text: string, wanted: string, from: number): number {
  if (wanted.length === 0) return from <= text.length ? from : -1;
  const first = codeUnitAt(wanted, 0);
  for (let at = from; at < text.length; at++) {
    if (codeUnitAt(text, at) === first && matchesAt(text, wanted, at)) return at;
  }
  return -1;
}

export function findLastText(text: string, wanted: string, from: number): number {
  for (let at = from; at >= 0; at--) {
    if (matchesAt(text, wanted, at)) return at;
  }
  return -1;
}
