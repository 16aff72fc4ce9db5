import { abs, argumentCount, floor, isSmallInteger, limbsOf } from "solder:intrinsics";
import { nearestNumber } from "../shared/bigints/conversions.js";
import { exponentialText, fixedText, precisionText } from "../shared/numbers/format.js";
import { integerText } from "../shared/numbers/integer-text.js";
import { parseDecimal, parseInteger } from "../shared/numbers/parse.js";
import { radixText } from "../shared/numbers/radix-text.js";
import { raiseRangeError, raiseTypeError } from "../shared/raise.js";
import { numberText, toInteger, toNumber, toNumeric } from "./conversions.js";
import { unwrap, wrap } from "./wrappers.js";

function thisNumber(receiver: unknown): number {
  const value = unwrap(receiver);
  if (value === NumberBuiltin.prototype) return 0;
  if (typeof value !== "number") raiseTypeError("Number.prototype.valueOf requires that 'this' be a Number");
  return value;
}

export function isFiniteNumber(value: unknown): boolean {
  return isSmallInteger(value) || (typeof value === "number" && abs(value) < Infinity);
}

export function isWhole(value: unknown, limit: number): boolean {
  return isSmallInteger(value) || (typeof value === "number" && abs(value) < limit && floor(value) === value);
}

export function convertsToFinite(value: unknown): boolean {
  return isFiniteNumber(toNumber(value));
}

export function convertsToNaN(value: unknown): boolean {
  const number = toNumber(value);
  return number !== number;
}

export class NumberBuiltin {
  static readonly EPSILON = 2.220446049250313e-16;
  static readonly MAX_SAFE_INTEGER = 9007199254740991;
  static readonly MIN_SAFE_INTEGER = -9007199254740991;
  static readonly MAX_VALUE = 1.7976931348623157e308;
  static readonly MIN_VALUE = 5e-324;
  static readonly NaN = NaN;
  static readonly POSITIVE_INFINITY = Infinity;
  static readonly NEGATIVE_INFINITY = -Infinity;

  static $call(value: unknown): number {
    if (argumentCount() === 0) return 0;
    const numeric = toNumeric(value);
    return typeof numeric === "bigint" ? nearestNumber(limbsOf(numeric)) : numeric;
  }

  static $construct(value: unknown): object {
    return wrap(argumentCount() === 0 ? 0 : Number(value));
  }

  static get parseFloat(): typeof parseDecimal {
    return parseDecimal;
  }

  static get parseInt(): typeof parseInteger {
    return parseInteger;
  }

  static isFinite(value: unknown): boolean {
    return isFiniteNumber(value);
  }

  static isInteger(value: unknown): boolean {
    return isWhole(value, Infinity);
  }

  static isSafeInteger(value: unknown): boolean {
    return isWhole(value, 9007199254740992);
  }

  static isNaN(value: unknown): boolean {
    return value !== value;
  }

  toString(radix?: unknown): string {
    const value = thisNumber(this);
    const base = radix === undefined ? 10 : toInteger(radix);
    if (base < 2 || base > 36) raiseRangeError("toString() radix must be between 2 and 36");
    if (isSmallInteger(value)) return integerText(value, base);
    return base === 10 ? numberText(value) : radixText(value, base);
  }

  toFixed(fractionDigits: unknown): string {
    const value = thisNumber(this);
    const count = toInteger(fractionDigits);
    if (count < 0 || count > 100) raiseRangeError("toFixed() digits argument must be between 0 and 100");
    if (!isSmallInteger(value)) return fixedText(value, count);
    return count === 0 ? numberText(value) : `${numberText(value)}.${"0".repeat(count)}`;
  }

  toExponential(fractionDigits: unknown): string {
    const value = thisNumber(this);
    const count = toInteger(fractionDigits);
    if (!isFiniteNumber(value)) return numberText(value);
    if (count < 0 || count > 100) raiseRangeError("toExponential() argument must be between 0 and 100");
    return exponentialText(value, fractionDigits === undefined ? undefined : count);
  }

  toPrecision(precision: unknown): string {
    const value = thisNumber(this);
    if (precision === undefined) return numberText(value);
    const count = toInteger(precision);
    if (!isFiniteNumber(value)) return numberText(value);
    if (count < 1 || count > 100) raiseRangeError("toPrecision() argument must be between 1 and 100");
    return precisionText(value, count);
  }

  valueOf(): number {
    return thisNumber(this);
  }
}
