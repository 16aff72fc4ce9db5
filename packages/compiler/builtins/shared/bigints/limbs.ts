import { allocateString, codeUnitAt, setCodeUnit, sliceString } from "solder:intrinsics";
import { raiseRangeError } from "../raise.js";

/**
 * The value of a bigint: two's complement in 16-bit units, lowest first, as few as show the sign. Zero has none.
 * A string is immutable, compares and hashes by its contents, and can lie in flash.
 */
export type Limbs = string;

export const ZERO: Limbs = "";
export const ONE: Limbs = "\u0001";
export const MINUS_ONE: Limbs = "\uffff";

/** Node's limit. */
export const MAX_BITS = 0x40000000;

export function isNegative(value: Limbs): boolean {
  return value.length > 0 && codeUnitAt(value, value.length - 1) >= 0x8000;
}

/** The sign goes on above the top, and zeros below the bottom. */
export function limbAt(value: Limbs, index: number): number {
  if (index < 0) return 0;
  if (index < value.length) return codeUnitAt(value, index);
  return isNegative(value) ? 0xffff : 0;
}

export function allocateLimbs(length: number): Limbs {
  if (length > MAX_BITS >> 4) raiseRangeError("Maximum BigInt size exceeded");
  return allocateString(length, true);
}

export function trimmed(value: Limbs): Limbs {
  let length = value.length;
  while (length > 0 && codeUnitAt(value, length - 1) === (limbAt(value, length - 2) >= 0x8000 ? 0xffff : 0))
    length--;
  return sliceString(value, 0, length);
}

/** From two words of 32 bits. */
export function fromWords(high: number, low: number, isSigned: boolean): Limbs {
  const limbs = allocateLimbs(5);
  setCodeUnit(limbs, 0, low & 0xffff);
  setCodeUnit(limbs, 1, low >>> 16);
  setCodeUnit(limbs, 2, high & 0xffff);
  setCodeUnit(limbs, 3, high >>> 16);
  setCodeUnit(limbs, 4, isSigned ? (high >> 31) & 0xffff : 0);
  return trimmed(limbs);
}

/** The 32 bits from that bit up, which may lie below the bottom. */
export function bitsAt(value: Limbs, bit: number): number {
  const index = bit >> 4;
  const shift = bit & 15;
  const word = limbAt(value, index) | (limbAt(value, index + 1) << 16);
  return (word >>> shift) | ((limbAt(value, index + 2) << 16) << (16 - shift));
}
