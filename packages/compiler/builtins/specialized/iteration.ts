import { callWith, isObject } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";
import { mention } from "./checks.js";

export interface AnyIterator {
  next?: unknown;
  throw?: unknown;
  return?: unknown;
}

export interface Step {
  value: unknown;
  done: boolean;
}

/** The modes of a coroutine. */
export const NEXT = 0;
export const THROW = 1;
export const RETURN = 2;

/** The answers of `suspension`. */
export const AT_END = 0;
export const AT_AWAIT = 1;
export const AT_YIELD = 2;

export function getIterator(iterable: unknown): AnyIterator {
  const method = (iterable as Iterable<unknown> | undefined)?.[Symbol.iterator];
  // To print a number would link the printing of doubles.
  if (typeof method !== "function")
    raiseTypeError(`${typeof iterable === "number" ? "number" : mention(iterable)} is not iterable`);
  const iterator = callWith(method, iterable);
  if (!isObject(iterator)) raiseTypeError("Result of the Symbol.iterator method is not an object");
  return iterator;
}

export function checkIteratorResult(result: unknown): Step {
  if (!isObject(result)) raiseTypeError(`Iterator result ${mention(result)} is not an object`);
  return result as Step;
}

export function closeIterator(iterator: AnyIterator): void {
  const method = iterator.return;
  if (method !== undefined && method !== null) checkIteratorResult(callWith(method, iterator));
}

export function resumeDelegate(
  iterator: AnyIterator,
  next: unknown,
  mode: number,
  value: unknown,
  reason: unknown,
): unknown {
  if (mode === NEXT) return callWith(next, iterator, value);
  const method = mode === THROW ? iterator.throw : iterator.return;
  if (method !== undefined && method !== null) return callWith(method, iterator, reason);
  if (mode === RETURN) return { value: reason, done: true };
  closeIterator(iterator);
  return raiseTypeError("The iterator does not provide a 'throw' method");
}
