import { appendElement, doubleHigh, doubleLow, elementAt, setElement, shortenArray } from "solder:intrinsics";
import {
  bitLength,
  compareNaturals,
  compareSum,
  multiplyAdd,
  multiplyByPower,
  type Natural,
  naturalOf,
  scaleFraction,
  takeDigit,
} from "./natural.js";

/** Adds one in the last place and drops the zeros that this makes. True if it carried out of the top. */
export function incrementDigits(digits: number[], base: number): boolean {
  for (let index = digits.length - 1; index >= 0; index--) {
    const digit = elementAt(digits, index) + 1;
    if (digit < base) {
      setElement(digits, index, digit & 63);
      return false;
    }
    shortenArray(digits, index);
  }
  return true;
}

/**
 * The exact decimal expansion of a finite double's magnitude, made a digit at a time as Steele and White
 * describe. The value is 0.digits × 10 ** point, and `rest / scale` of one unit in the last place.
 */
export class Expansion {
  /** Those beyond the end are zeros. */
  declare readonly digits: number[];
  declare point: number;
  declare readonly rest: Natural;
  declare readonly scale: Natural;
  /** Half the gap to the double below, over `scale`. */
  declare readonly margin: Natural;
  /** How many times wider the gap above is: 2 at a power of two. */
  declare readonly skew: number;
  /** Whether a text half-way to a neighbour is read as this double. */
  declare readonly winsTies: boolean;

  constructor(value: number) {
    const low = doubleLow(value);
    const top = doubleHigh(value) & 0xfffff;
    const biased = (doubleHigh(value) >>> 20) & 0x7ff;
    const skew = top === 0 && low === 0 && biased > 1 ? 2 : 1;
    const rest = naturalOf((biased === 0 ? top : top | 0x100000) >>> 8);
    multiplyAdd(rest, 256, top & 0xff);
    for (let shift = 24; shift >= 0; shift -= 8) multiplyAdd(rest, 256, (low >>> shift) & 0xff);
    this.digits = [];
    this.point = 1;
    this.rest = rest;
    this.scale = naturalOf(1);
    this.margin = naturalOf(skew === 2 ? 1 : 2);
    this.skew = skew;
    this.winsTies = (low & 1) === 0;
    // Counting in quarters of the last bit makes the margin whole.
    multiplyAdd(rest, 4, 0);
    if (rest.length > 0) this.normalize((biased === 0 ? 1 : biased) - 1077);
  }

  /** Applies the binary exponent, and brings `rest / scale` to at least 0.1 and below 1. */
  normalize(exponent: number): void {
    const { rest, scale, margin } = this;
    // 1233 / 4096 is just below log10(2), so this never exceeds the true position.
    let point = ((bitLength(rest) - 1 + exponent) * 1233) >> 12;
    scaleFraction(rest, scale, 2, exponent);
    scaleFraction(rest, scale, 10, 0 - point);
    multiplyByPower(margin, 2, exponent);
    multiplyByPower(margin, 10, 0 - point);
    while (compareNaturals(rest, scale) >= 0) {
      multiplyAdd(scale, 10, 0);
      point = (point + 1) | 0;
    }
    this.point = point;
  }

  /** Makes the fewest digits that are read back as the same double, and of those the closest. */
  takeShortest(): void {
    const { rest, scale, margin } = this;
    const tie = this.winsTies ? 1 : 0;
    while (rest.length > 0) {
      const digit = this.takeNext();
      multiplyAdd(margin, 10, 0);
      const mayRoundDown = compareNaturals(margin, rest) + tie > 0;
      const mayRoundUp = compareSum(rest, this.skew, margin, scale) + tie > 0;
      if (mayRoundUp && (!mayRoundDown || this.compareRestToHalf() + (digit & 1) > 0)) this.roundUp();
      if (mayRoundDown || mayRoundUp) return;
    }
  }

  /** Makes that many digits, rounding a half up. */
  takeRounded(count: number): void {
    if (count < 0) return;
    for (let left = count; left > 0; left--) this.takeNext();
    if (this.compareRestToHalf() >= 0) this.roundUp();
  }

  takeNext(): number {
    multiplyAdd(this.rest, 10, 0);
    const digit = takeDigit(this.rest, this.scale);
    appendElement(this.digits, digit);
    return digit;
  }

  compareRestToHalf(): number {
    return compareSum(this.rest, 1, this.rest, this.scale);
  }

  roundUp(): void {
    if (!incrementDigits(this.digits, 10)) return;
    appendElement(this.digits, 1);
    this.point = (this.point + 1) | 0;
  }
}
