import { abs, isObject, isSmallInteger, libm } from "solder:intrinsics";
import { compareBigInt, operateOnBigInts } from "./bigint.js";
import { asPrimitive, toNumber, toText } from "./conversions.js";

export function add(a: unknown, b: unknown): string | number | bigint {
  const left = asPrimitive(a, "default");
  const right = asPrimitive(b, "default");
  if (typeof left === "string") return left + toText(right);
  if (typeof right === "string") return toText(left) + right;
  if (typeof left === "bigint") return operateOnBigInts("+", left, typeof right === "bigint" ? right : 0);
  return toNumber(left) + toNumber(right);
}

export function compare(a: unknown, b: unknown): number {
  const left = asPrimitive(a, "number");
  const right = asPrimitive(b, "number");
  if (typeof left === "string" && typeof right === "string") return compareTexts(left, right);
  if (typeof left === "bigint") return compareBigInt(left, right);
  if (typeof right === "bigint") return 0 - compareBigInt(right, left);
  const x = toNumber(left);
  const y = toNumber(right);
  if (x < y) return -1;
  if (x > y) return 1;
  return x === y ? 0 : NaN;
}

export function compareTexts(a: string, b: string): number {
  if (a < b) return -1;
  return a === b ? 0 : 1;
}

export function looseEquals(a: unknown, b: unknown): boolean {
  if (a === undefined || a === null) return b === undefined || b === null;
  if (b === undefined || b === null) return false;
  if (isObject(a) && isObject(b)) return a === b;
  const left = asPrimitive(a, "default");
  const right = asPrimitive(b, "default");
  if (left === undefined || left === null || right === undefined || right === null) return false;
  if (typeof left === "symbol" || typeof right === "symbol") return left === right;
  if (typeof left === "string" && typeof right === "string") return left === right;
  if (typeof left === "bigint") return compareBigInt(left, right) === 0;
  if (typeof right === "bigint") return compareBigInt(right, left) === 0;
  return toNumber(left) === toNumber(right);
}

export function power(base: number, exponent: number): number {
  if (base === 2 && isSmallInteger(exponent) && exponent >= 0 && exponent < 32) return (1 << exponent) >>> 0;
  if (exponent === 2) return base * base;
  // C gives 1 for these.
  if (exponent !== exponent || (abs(base) === 1 && abs(exponent) === Infinity)) return NaN;
  return libm("pow", base, exponent);
}

/** Equality as `includes`, Map and Set have it: NaN equals itself. */
export function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

export function isNegativeZero(value: number): boolean {
  return !isSmallInteger(value) && value === 0;
}
