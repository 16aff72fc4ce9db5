import { codeUnitAt, doubleFromBits, min } from "solder:intrinsics";
import {
  bitLength,
  compareNaturals,
  multiplyAdd,
  type Natural,
  naturalOf,
  scaleFraction,
  takeDigit,
} from "./natural.js";

/** No half-way point between two doubles has more significant digits. */
const DECISIVE_DIGITS = 768;

/** The value of a digit or letter, and 36 for any other unit. */
export function digitValue(unit: number): number {
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const lower = unit | 0x20;
  return lower >= 0x61 && lower <= 0x7a ? lower - 0x57 : 36;
}

function powerOfTwo(exponent: number): number {
  return doubleFromBits(((exponent + 1023) << 20) >>> 0, 0);
}

/** Divides a bit at a time, and rounds half to even. Uses both numbers up. */
function roundedQuotient(numerator: Natural, denominator: Natural): number {
  let exponent = (bitLength(numerator) - bitLength(denominator)) | 0;
  scaleFraction(numerator, denominator, 2, 0 - exponent);
  if (compareNaturals(numerator, denominator) < 0) {
    multiplyAdd(numerator, 2, 0);
    exponent--;
  }
  if (exponent > 1023) return Infinity;
  const bitCount = min(53, exponent + 1075);
  if (bitCount < 0) return 0;
  let significand = 0;
  let bit = 0;
  for (let left = bitCount; left > 0; left--) {
    bit = takeDigit(numerator, denominator);
    significand = significand * 2 + bit;
    multiplyAdd(numerator, 2, 0);
  }
  if (compareNaturals(numerator, denominator) + bit > 0) significand += 1;
  // In two steps, because the whole power may be subnormal.
  const shift = exponent - bitCount + 1;
  return significand * powerOfTwo(shift >> 1) * powerOfTwo(shift - (shift >> 1));
}

/** The double nearest to the digits in that range, less any ".", times `base ** exponent`. */
export function nearestDouble(
  text: string,
  from: number,
  to: number,
  base: number,
  exponent: number,
): number {
  const numerator = naturalOf(0);
  let count = 0;
  let droppedBits = 0;
  for (let index = from; index < to; index++) {
    const digit = digitValue(codeUnitAt(text, index));
    if (digit >= base || (digit === 0 && count === 0)) continue;
    if (count < DECISIVE_DIGITS) multiplyAdd(numerator, base, digit);
    else droppedBits |= digit;
    count = (count + 1) | 0;
  }
  if (count === 0 || count + exponent < -324) return 0;
  if (count + exponent > (base === 10 ? 309 : 1024)) return Infinity;
  let power = exponent;
  if (count > DECISIVE_DIGITS) {
    // One more digit stands for all the others.
    multiplyAdd(numerator, base, droppedBits === 0 ? 0 : 1);
    power += count - DECISIVE_DIGITS - 1;
  }
  const denominator = naturalOf(1);
  scaleFraction(numerator, denominator, base, power | 0);
  return roundedQuotient(numerator, denominator);
}
