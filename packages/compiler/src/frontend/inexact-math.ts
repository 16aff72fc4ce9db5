// The firmware's `Math.sin` may differ in the last digit from that of the Node that builds. A table may be computed
// here only if it does not depend on that digit, as one of rounded integers or of 32-bit floats mostly does not.

import { isDeepStrictEqual } from "node:util";

/** Gives what a call of an inexact function is to return, in place of Node's result. */
export type Blur = (name: string, args: unknown[], result: number) => number;

/** Four to eight units in the last place. */
const ERROR = 2 ** -50;

function isExactPower(base: unknown, exponent: unknown, result: number): boolean {
  if (typeof base !== "number" || typeof exponent !== "number" || !Number.isInteger(exponent)) return false;
  if (exponent === 2) return result === base * base;
  if (base === 2 && Math.abs(exponent) < 1000)
    return Number(2n ** BigInt(Math.abs(exponent))) === (exponent < 0 ? 1 / result : result);
  const isWhole = Number.isInteger(base) && Number.isSafeInteger(result) && exponent >= 0 && exponent < 64;
  return isWhole && BigInt(base) ** BigInt(exponent) === BigInt(result);
}

/** Libraries agree on such as `cos(0)`, and on a whole power. */
function isExact(name: string, [first, second]: unknown[], result: number): boolean {
  if (!Number.isFinite(result) || result === 0) return true;
  if (name === "pow") return isExactPower(first, second, result);
  return Math.abs(result) === 1 && (name === "sin" || name === "cos" || first === 0);
}

/** Moves different results different ways, so that the errors of two need not cancel. */
function scatter(result: number): number {
  const [low, high] = new Uint32Array(Float64Array.of(result).buffer);
  return Math.imul(low ^ high, 0x9e3779b1) < 0 ? 1 : -1;
}

const DIRECTIONS = [() => 1, () => -1, scatter, (result: number) => -scatter(result)];

function elementsOf(table: unknown): unknown[] | undefined {
  return typeof table === "object" && table !== null ? Object.entries(table) : undefined;
}

/** What `compute` gives, or undefined if that changes with small errors in the inexact functions that it calls. */
export function unlessInexact(compute: (blur: Blur) => unknown): unknown {
  let isInexact = false;
  function computeWith(direction: (result: number) => number): unknown {
    return compute((name, args, result) => {
      if (isExact(name, args, result)) return result;
      isInexact = true;
      return result + direction(result) * Math.max(Math.abs(result) * ERROR, Number.MIN_VALUE);
    });
  }
  const table = computeWith(() => 0);
  if (table === undefined || !isInexact) return table;
  const elements = elementsOf(table);
  const isStable = DIRECTIONS.every((one) => isDeepStrictEqual(elementsOf(computeWith(one)), elements));
  return isStable ? table : undefined;
}
