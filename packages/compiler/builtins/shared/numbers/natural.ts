import { appendElement, clz32, elementAt, max, setElement, shortenArray } from "solder:intrinsics";

/** A whole number of any size: 16-bit limbs, lowest first, with no zero on top. Products fit 32 bits. */
export type Natural = number[];

const MAX_FACTOR = 0x7fff;

export function naturalOf(small: number): Natural {
  const natural: Natural = [];
  multiplyAdd(natural, 1, small);
  return natural;
}

function limbAt(natural: Natural, index: number): number {
  return index < natural.length ? elementAt(natural, index) : 0;
}

/** The factor is at most MAX_FACTOR, and the addend has at most 16 bits. */
export function multiplyAdd(natural: Natural, factor: number, addend: number): void {
  let carry = addend & 0xffff;
  for (let index = 0; index < natural.length; index++) {
    const product = elementAt(natural, index) * (factor & MAX_FACTOR) + carry;
    setElement(natural, index, product & 0xffff);
    carry = product >>> 16;
  }
  if (carry !== 0) appendElement(natural, carry);
}

/** Does nothing unless the exponent is positive. */
export function multiplyByPower(natural: Natural, base: number, exponent: number): void {
  let factor = 1;
  for (let left = exponent; left > 0; left--) {
    factor = (factor * base) & MAX_FACTOR;
    if (left === 1 || factor * base > MAX_FACTOR) {
      multiplyAdd(natural, factor, 0);
      factor = 1;
    }
  }
}

/** Multiplies a fraction by a power of either sign. */
export function scaleFraction(
  numerator: Natural,
  denominator: Natural,
  base: number,
  exponent: number,
): void {
  multiplyByPower(numerator, base, exponent);
  multiplyByPower(denominator, base, 0 - exponent);
}

/** The sign of a + times * b - c. */
export function compareSum(a: Natural, times: number, b: Natural, c: Natural): number {
  const length = max(max(a.length, b.length), c.length);
  let carry = 0;
  let bits = 0;
  for (let index = 0; index < length; index++) {
    const sum = limbAt(a, index) + times * limbAt(b, index) - limbAt(c, index) + carry;
    bits |= sum & 0xffff;
    carry = sum >> 16;
  }
  if (carry < 0) return -1;
  return carry > 0 || bits !== 0 ? 1 : 0;
}

export function compareNaturals(a: Natural, b: Natural): number {
  return compareSum(a, 0, a, b);
}

function subtract(natural: Natural, smaller: Natural): void {
  let borrow = 0;
  let length = 0;
  for (let index = 0; index < natural.length; index++) {
    const difference = elementAt(natural, index) - limbAt(smaller, index) - borrow;
    setElement(natural, index, difference & 0xffff);
    borrow = difference < 0 ? 1 : 0;
    if ((difference & 0xffff) !== 0) length = index + 1;
  }
  shortenArray(natural, length);
}

/** Gives a quotient that is known to be one digit, and leaves the remainder in the dividend. */
export function takeDigit(dividend: Natural, divisor: Natural): number {
  let digit = 0;
  while (compareNaturals(dividend, divisor) >= 0) {
    subtract(dividend, divisor);
    digit = (digit + 1) & 15;
  }
  return digit;
}

/** For a number other than zero. */
export function bitLength(natural: Natural): number {
  return (natural.length * 16 + 16 - clz32(elementAt(natural, natural.length - 1))) | 0;
}
