import { createBigInt, isSmallInteger, limbsOf } from "solder:intrinsics";
import {
  bitwise,
  countOf,
  divided,
  order,
  product,
  raised,
  shifted,
  sum,
  wrapped,
} from "../shared/bigints/arithmetic.js";
import {
  fromDouble,
  fromSmallInteger,
  limbsText,
  orderWithDouble,
  parseLimbs,
} from "../shared/bigints/conversions.js";
import { type Limbs, ONE, ZERO } from "../shared/bigints/limbs.js";
import { raiseRangeError, raiseTypeError } from "../shared/raise.js";
import { asPrimitive, type Primitive, toInteger, toNumber } from "./conversions.js";
import { isWhole } from "./number.js";

function operate(operator: string, a: Limbs, b: Limbs): Limbs {
  if (operator === "+" || operator === "-") return sum(a, b, operator === "+" ? 1 : -1);
  if (operator === "*") return product(a, b);
  if (operator === "**") return raised(a, b);
  if (operator === "<<") return shifted(a, countOf(b));
  if (operator === ">>") return shifted(a, 0 - countOf(b));
  if (operator === "&" || operator === "|" || operator === "^") return bitwise(a, b, operator);
  if (operator === ">>>") return raiseTypeError("BigInts have no unsigned right shift, use >> instead");
  return divided(a, b, operator === "%");
}

export function operateOnBigInts(operator: string, a: number | bigint, b: number | bigint): bigint {
  if (typeof a !== "bigint" || typeof b !== "bigint") {
    return raiseTypeError("Cannot mix BigInt and other types, use explicit conversions");
  }
  return createBigInt(operate(operator, limbsOf(a), limbsOf(b)));
}

/** The sign of a - b, or NaN. */
export function compareBigInt(a: bigint, b: Primitive): number {
  if (typeof b === "bigint") return order(limbsOf(a), limbsOf(b));
  if (typeof b === "string") {
    const parsed = parseLimbs(b);
    return parsed === undefined ? NaN : order(limbsOf(a), parsed);
  }
  const number = toNumber(b);
  return isSmallInteger(number)
    ? order(limbsOf(a), fromSmallInteger(number))
    : orderWithDouble(limbsOf(a), number);
}

/** ToBigInt, which takes no numbers. */
export function toLimbs(value: unknown): Limbs {
  const primitive = asPrimitive(value, "number");
  if (typeof primitive === "bigint") return limbsOf(primitive);
  if (typeof primitive === "boolean") return primitive ? ONE : ZERO;
  if (typeof primitive !== "string") return raiseTypeError("Cannot convert this value to a BigInt");
  const parsed = parseLimbs(primitive);
  if (parsed === undefined) throw new SyntaxError(`Cannot convert ${primitive} to a BigInt`);
  return parsed;
}

export function toBigInt(value: unknown): bigint {
  return typeof value === "bigint" ? value : createBigInt(toLimbs(value));
}

function toBitCount(value: unknown): number {
  const number = toNumber(value);
  const count = toInteger(number);
  if (count < 0 || number > 9007199254740991) raiseRangeError("Invalid number of bits");
  return count < 0x3fffffff ? count : 0x7fffffff;
}

function thisBigInt(value: unknown): bigint {
  if (typeof value !== "bigint") raiseTypeError("BigInt.prototype.valueOf requires that 'this' be a BigInt");
  return value;
}

export class BigIntBuiltin {
  static $call(value: unknown): bigint {
    const primitive = asPrimitive(value, "number");
    if (typeof primitive !== "number") return createBigInt(toLimbs(primitive));
    if (isSmallInteger(primitive)) return createBigInt(fromSmallInteger(primitive));
    if (!isWhole(primitive, Infinity)) raiseRangeError("Only an integer can be converted to a BigInt");
    return createBigInt(fromDouble(primitive));
  }

  static $construct(): never {
    return raiseTypeError("BigInt is not a constructor");
  }

  static asIntN(bits: unknown, value: unknown): bigint {
    const count = toBitCount(bits);
    return createBigInt(wrapped(toLimbs(value), count, true));
  }

  static asUintN(bits: unknown, value: unknown): bigint {
    const count = toBitCount(bits);
    return createBigInt(wrapped(toLimbs(value), count, false));
  }

  get [Symbol.toStringTag](): string {
    return "BigInt";
  }

  toString(radix: unknown = 10): string {
    const value = thisBigInt(this);
    const base = toInteger(radix);
    if (base < 2 || base > 36) raiseRangeError("toString() radix must be between 2 and 36");
    return limbsText(limbsOf(value), base);
  }

  valueOf(): bigint {
    return thisBigInt(this);
  }
}
