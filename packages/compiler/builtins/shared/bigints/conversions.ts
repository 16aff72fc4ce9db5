import {
  abs,
  codeUnitAt,
  doubleFromBits,
  doubleHigh,
  doubleLow,
  floor,
  setCodeUnit,
  sliceString,
} from "solder:intrinsics";
import { integerText } from "../numbers/integer-text.js";
import { digitValue } from "../numbers/nearest-double.js";
import { unitOrEnd } from "../text/search.js";
import { endOfContent, startOfContent } from "../text/whitespace.js";
import { bitCountOf, magnitudeOf, negatedIf, order, product, shifted, sum } from "./arithmetic.js";
import { allocateLimbs, bitsAt, fromWords, isNegative, type Limbs, trimmed, ZERO } from "./limbs.js";

export function limbsText(value: Limbs, base: number): string {
  let chunk = base;
  let width = 1;
  for (; chunk * base <= 0x7fff; width = (width + 1) & 15) chunk = (chunk * base) & 0x7fff;
  let digits = "";
  for (let rest = magnitudeOf(value); rest !== ZERO; ) {
    const quotient = allocateLimbs(rest.length);
    let remainder = 0;
    for (let index = rest.length - 1; index >= 0; index--) {
      const part = (remainder << 16) | codeUnitAt(rest, index);
      setCodeUnit(quotient, index, (part / chunk) & 0xffff);
      remainder = (part % chunk) & 0x7fff;
    }
    rest = trimmed(quotient);
    let piece = integerText(remainder, base);
    while (rest !== ZERO && piece.length < width) piece = `0${piece}`;
    digits = piece + digits;
  }
  if (digits === "") return "0";
  return isNegative(value) ? `-${digits}` : digits;
}

function baseAfterZero(unit: number): number {
  if (unit === 0x78) return 16;
  if (unit === 0x6f) return 8;
  return unit === 0x62 ? 2 : 10;
}

/** Undefined if the text is no integer. */
export function parseLimbs(padded: string): Limbs | undefined {
  const end = endOfContent(padded);
  if (end === 0) return ZERO;
  const text = sliceString(padded, startOfContent(padded), end);
  const first = codeUnitAt(text, 0);
  const base = first === 0x30 ? baseAfterZero(unitOrEnd(text, 1) | 0x20) : 10;
  let start = base === 10 ? 0 : 2;
  if (first === 0x2b || first === 0x2d) start = 1;
  if (start === text.length) return undefined;
  const factor = fromWords(0, base, false);
  let value = ZERO;
  for (let index = start; index < text.length; index++) {
    const digit = digitValue(codeUnitAt(text, index));
    if (digit >= base) return undefined;
    value = sum(product(value, factor), fromWords(0, digit, false), 1);
  }
  return negatedIf(first === 0x2d, value);
}

/** For an integer of at most 48 bits. */
export function fromSmallInteger(value: number): Limbs {
  return fromWords(floor(value / 0x100000000) | 0, value | 0, true);
}

/** For any integer. */
export function fromDouble(value: number): Limbs {
  const high = doubleHigh(abs(value));
  const significand = fromWords((high & 0xfffff) | 0x100000, doubleLow(value) | 0, false);
  return negatedIf(value < 0, shifted(significand, (high >> 20) - 1075));
}

/** Rounds half to even. */
export function nearestNumber(value: Limbs): number {
  if (value.length <= 2) return bitsAt(value, 0);
  const magnitude = magnitudeOf(value);
  const dropped = (bitCountOf(magnitude) - 64) | 0;
  // The top 64 bits, whose lowest stands for all below it, are rounded once by the addition.
  const isExact = shifted(shifted(magnitude, 0 - dropped), dropped) === magnitude;
  const low = (bitsAt(magnitude, dropped) | (isExact ? 0 : 1)) >>> 0;
  const top = (bitsAt(magnitude, (dropped + 32) | 0) >>> 0) * 0x100000000 + low;
  const number = dropped > 1023 ? Infinity : top * doubleFromBits(((dropped + 1023) << 20) >>> 0, 0);
  return isNegative(value) ? 0 - number : number;
}

/** The sign of value - number, or NaN. */
export function orderWithDouble(value: Limbs, number: number): number {
  if (number !== number) return NaN;
  if (abs(number) === Infinity) return number > 0 ? -1 : 1;
  const whole = floor(number);
  const sign = order(value, fromDouble(whole));
  return sign === 0 && whole < number ? -1 : sign;
}
