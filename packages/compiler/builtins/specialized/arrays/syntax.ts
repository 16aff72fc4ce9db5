import { appendElement, freeze, lengthenArray, shortenArray } from "solder:intrinsics";
import { checkArrayLength } from "./create.js";
import { appendValues, type List } from "./elements.js";

export function appendAll(array: unknown[], iterable: Iterable<unknown>): void {
  for (const value of iterable) appendElement(array, value);
}

export function restOf(list: List, from: number): unknown[] {
  const rest: unknown[] = [];
  appendValues(rest, list, from, list.length);
  return rest;
}

export function setArrayLength(array: unknown[], value: unknown): void {
  const length = checkArrayLength(+(value as number));
  if (length > array.length) lengthenArray(array, length);
  else shortenArray(array, length);
}

export function templateStrings(cooked: unknown[] & { $raw?: unknown }, raw: unknown[]): unknown[] {
  cooked.$raw = raw;
  freeze(raw);
  freeze(cooked);
  return cooked;
}
