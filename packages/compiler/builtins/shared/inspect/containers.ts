import { bufferLength, elementAt, getOwn, isArray, loadByte, min, ownKeys } from "solder:intrinsics";
import { isHole } from "../../specialized/arrays/elements.js";
import type { PromiseBuiltin } from "../../specialized/promise.js";
import { FULFILLED, PENDING } from "../async/settling.js";
import { decimalText, hexText } from "../numbers/integer-text.js";
import { type Layout, MAX_ITEMS } from "./layout.js";
import { joinEntries } from "./lines.js";
import { counted } from "./primitives.js";

function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint";
}

/** For an array or typed array. */
export function describeList(layout: Layout, list: ArrayLike<unknown>): void {
  let numbers = 0;
  while (numbers < list.length && isNumeric(elementAt(list, numbers))) numbers++;
  layout.leadingNumbers = numbers;
  layout.size = list.length;
  let index = 0;
  while (index < list.length && !layout.isFull) {
    const start = index;
    while (index < list.length && isHole(list, index)) index++;
    if (index > start) {
      layout.add(`<${counted(index - start, "empty item")}>`);
    } else {
      layout.add(layout.show(elementAt(list, index)));
      index = (index + 1) | 0;
    }
  }
  layout.addRemainder(list.length - index);
  if (layout.inspection.showsLengths && isArray(list)) layout.add(`[length]: ${decimalText(list.length)}`);
}

export function describeBuffer(layout: Layout, buffer: ArrayBuffer): void {
  const length = bufferLength(buffer);
  let bytes = "";
  for (let offset = 0; offset < min(length, MAX_ITEMS); offset++) {
    bytes += (offset > 0 ? " " : "") + hexText(loadByte(buffer, offset), 2);
  }
  if (length > MAX_ITEMS) bytes += ` ... ${counted(length - MAX_ITEMS, "more byte")}`;
  layout.add(`[Uint8Contents]: <${bytes}>`);
  layout.add(`byteLength: ${decimalText(length)}`);
}

/** An entry of a Map or Set, as their iterators show it. */
export function pairText(layout: Layout, key: unknown, value: unknown): string {
  return joinEntries("", "[", [layout.show(key), layout.show(value)], "]", layout.indentation + 2, true);
}

export function describePromise(layout: Layout, promise: PromiseBuiltin): void {
  if (promise.$state === PENDING) layout.add("<pending>");
  else if (promise.$state === FULFILLED) layout.add(layout.show(promise.$value));
  else layout.add(`<rejected> ${layout.show(promise.$reason)}`);
}

/** Shows what a class keeps behind getters as if they were its properties. */
export function describeFields(layout: Layout, fields: object): void {
  for (const key of ownKeys(fields)) layout.add(`${key}: ${layout.show(getOwn(fields, key))}`);
}
