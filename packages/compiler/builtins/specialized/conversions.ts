import { callWith, isObject, isSmallInteger, limbsOf } from "solder:intrinsics";
import { limbsText } from "../shared/bigints/conversions.js";
import { doubleText } from "../shared/numbers/format.js";
import { decimalText } from "../shared/numbers/integer-text.js";
import { textToNumber } from "../shared/numbers/parse.js";
import { raiseRangeError, raiseTypeError } from "../shared/raise.js";

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;
export type Hint = "default" | "number" | "string";

/** Of a string, an array or a buffer. */
export const MAX_LENGTH = 0x0fffffff;

interface Convertible {
  [Symbol.toPrimitive]?: unknown;
  toString?: unknown;
  valueOf?: unknown;
}

const NO_PRIMITIVE = "Cannot convert object to primitive value";

export function ordinaryToPrimitive(value: object, hint: Hint): Primitive {
  const object = value as Convertible;
  const first = hint === "string" ? object.toString : object.valueOf;
  if (typeof first === "function") {
    const result = callWith(first, object);
    if (!isObject(result)) return result as Primitive;
  }
  const second = hint === "string" ? object.valueOf : object.toString;
  if (typeof second === "function") {
    const result = callWith(second, object);
    if (!isObject(result)) return result as Primitive;
  }
  return raiseTypeError(NO_PRIMITIVE);
}

export function toPrimitive(value: object, hint: Hint): Primitive {
  const custom = (value as Convertible)[Symbol.toPrimitive];
  if (custom === undefined || custom === null) return ordinaryToPrimitive(value, hint);
  const result = callWith(custom, value, hint);
  return isObject(result) ? raiseTypeError(NO_PRIMITIVE) : (result as Primitive);
}

export function asPrimitive(value: unknown, hint: Hint): Primitive {
  return isObject(value) ? toPrimitive(value, hint) : (value as Primitive);
}

export function toNumber(value: unknown): number {
  const primitive = asPrimitive(value, "number");
  if (typeof primitive === "number") return primitive;
  if (typeof primitive === "string") return textToNumber(primitive);
  if (typeof primitive === "boolean") return primitive ? 1 : 0;
  if (primitive === null) return 0;
  if (primitive === undefined) return NaN;
  if (typeof primitive === "bigint") raiseTypeError("Cannot convert a BigInt value to a number");
  return raiseTypeError("Cannot convert a Symbol value to a number");
}

export function toNumeric(value: unknown): number | bigint {
  const primitive = asPrimitive(value, "number");
  return typeof primitive === "bigint" ? primitive : toNumber(primitive);
}

export function numberText(value: number): string {
  return isSmallInteger(value) ? decimalText(value) : doubleText(value);
}

export function toText(value: unknown): string {
  const primitive = asPrimitive(value, "string");
  if (typeof primitive === "string") return primitive;
  if (typeof primitive === "number") return numberText(primitive);
  if (typeof primitive === "boolean") return primitive ? "true" : "false";
  if (typeof primitive === "bigint") return limbsText(limbsOf(primitive), 10);
  if (primitive === null) return "null";
  if (primitive === undefined) return "undefined";
  return raiseTypeError("Cannot convert a Symbol value to a string");
}

export function toPropertyKey(value: unknown): string | symbol {
  // The compiler spells a constant out, so that the key stays known.
  if (typeof value === "number") return `${value}`;
  const primitive = asPrimitive(value, "string");
  return typeof primitive === "symbol" ? primitive : toText(primitive);
}

/** ToIntegerOrInfinity, saturated beyond any length so that the sum of two results fits 32 bits. */
export function toInteger(value: unknown): number {
  if (value === undefined) return 0;
  const number = +(value as number);
  if (number > 0x3fffffff) return 0x3fffffff;
  if (number < -0x3fffffff) return -0x3fffffff;
  return isSmallInteger(number) ? number : number | 0;
}

export function clamp(index: number, length: number): number {
  if (index < 0) return 0;
  return index > length ? length : index;
}

/** A position in 0..length, counted from the end if it is negative. */
export function startIndex(value: unknown, length: number): number {
  const index = toInteger(value);
  return clamp(index < 0 ? index + length : index, length);
}

export function endIndex(value: unknown, length: number): number {
  return value === undefined ? length : startIndex(value, length);
}

/** A length or an offset, which may not be negative. */
export function toIndex(value: unknown, message: string): number {
  const index = toInteger(value);
  if (index < 0 || index > MAX_LENGTH) raiseRangeError(message);
  return index;
}
