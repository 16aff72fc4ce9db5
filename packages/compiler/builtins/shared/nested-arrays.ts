import { appendElement, elementAt, isArray, shortenArray } from "solder:intrinsics";
import { isHole } from "../specialized/arrays/elements.js";
import { toText } from "../specialized/conversions.js";

/** The arrays whose elements are being turned into text, outermost first. */
const joining: object[] = [];

/** An array that contains itself joins as "" on the inside. */
export function isBeingJoined(list: object): boolean {
  for (const other of joining) {
    if (other === list) return true;
  }
  return false;
}

export function nestedText(list: object, element: object): string {
  appendElement(joining, list);
  try {
    return toText(element);
  } finally {
    shortenArray(joining, joining.length - 1);
  }
}

export function flattenInto(target: unknown[], source: ArrayLike<unknown>, depth: number): void {
  const length = source.length;
  for (let index = 0; index < length; index++) {
    if (isHole(source, index)) continue;
    const element = elementAt(source, index);
    if (depth > 0 && isArray(element)) flattenInto(target, element, depth - 1);
    else appendElement(target, element);
  }
}
