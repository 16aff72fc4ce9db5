import { abs, appendElement, doubleFromBits, doubleHigh, doubleLow, floor, max } from "solder:intrinsics";
import { incrementDigits } from "./digits.js";
import { digitsText, doubleText, withSign } from "./format.js";

// The standard leaves these digits open. Rounding in doubles at each step gives the ones that Node prints.

const EXACT_LIMIT = 9007199254740992;

function gapAbove(magnitude: number): number {
  const low = (doubleLow(magnitude) + 1) >>> 0;
  const high = doubleHigh(magnitude);
  return doubleFromBits(low === 0 ? (high + 1) >>> 0 : high, low) - magnitude;
}

/** Appends digits until they tell the value from its neighbours. True if they round up to a whole one. */
function expandFraction(digits: number[], magnitude: number, base: number): boolean {
  let rest = magnitude - floor(magnitude);
  let margin = max(gapAbove(magnitude) * 0.5, 5e-324);
  while (rest >= margin) {
    margin *= base;
    rest *= base;
    const digit = rest & 63;
    appendElement(digits, digit);
    rest -= digit;
    const isNearerNext = rest > 0.5 || (rest === 0.5 && (digit & 1) === 1);
    if (isNearerNext && rest + margin > 1) return incrementDigits(digits, base);
  }
  return false;
}

function wholeText(whole: number, base: number): string {
  const digits: number[] = [];
  let rest = whole;
  for (; rest / base >= EXACT_LIMIT; rest /= base) appendElement(digits, 0);
  do {
    const digit = rest % base;
    appendElement(digits, digit & 63);
    rest = (rest - digit) / base;
  } while (rest > 0);
  return digitsText(digits.reverse(), 0, digits.length);
}

export function radixText(value: number, base: number): string {
  const magnitude = abs(value);
  if (!(magnitude < Infinity)) return doubleText(value);
  const fraction: number[] = [];
  const carry = expandFraction(fraction, magnitude, base) ? 1 : 0;
  const whole = wholeText(floor(magnitude) + carry, base);
  return withSign(
    value,
    fraction.length === 0 ? whole : `${whole}.${digitsText(fraction, 0, fraction.length)}`,
  );
}
