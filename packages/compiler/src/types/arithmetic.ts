import { Kind, NEVER, Type } from "./type.js";

// The types of the results of arithmetic. Operands are types of numbers, and not empty.

/** The bounds of all but NaN, with -0 counted as 0. */
export function boundsOf(type: Type): [number, number] {
  if (!type.has(Kind.negativeZero)) return [type.min, type.max];
  return [Math.min(type.min, 0), Math.max(type.max, 0)];
}

function hasPositiveZero({ min, max }: Type): boolean {
  return min <= 0 && max >= 0;
}

export function hasZero(type: Type): boolean {
  return hasPositiveZero(type) || type.has(Kind.negativeZero);
}

function hasInfinity({ min, max }: Type): boolean {
  return min === -Infinity || max === Infinity;
}

function hasMinusSign(type: Type): boolean {
  return type.min < 0 || type.has(Kind.negativeZero);
}

function signsMayDiffer(a: Type, b: Type): boolean {
  return (hasMinusSign(a) && b.max >= 0) || (a.max >= 0 && hasMinusSign(b));
}

/** Whether a zero in `a` can meet the opposite sign in `b`. */
function zeroMeetsOtherSign(a: Type, b: Type): boolean {
  return (hasPositiveZero(a) && hasMinusSign(b)) || (a.has(Kind.negativeZero) && b.max >= 0);
}

interface Outcomes {
  nan?: boolean;
  negativeZero?: boolean;
  fraction?: boolean;
}

/** NaN and fractions in an operand carry over. */
function result(a: Type, b: Type, candidates: number[], { nan, negativeZero, fraction }: Outcomes): Type {
  if (a.is(Kind.nan) || b.is(Kind.nan)) return Type.of(Number.NaN);
  let kinds = (a.kinds | b.kinds) & (Kind.nan | Kind.fraction);
  if (nan) kinds |= Kind.nan;
  if (negativeZero) kinds |= Kind.negativeZero;
  if (fraction) kinds |= Kind.fraction;
  return Type.range(Math.min(...candidates), Math.max(...candidates), kinds);
}

/** For an operation that gives one of its operands, or that with another sign. */
function asOperands(type: Type, a: Type, b: Type = a): Type {
  return a.union(b).isSingle ? type.asSingle() : type;
}

function corners(a: Type, b: Type, operate: (x: number, y: number) => number): number[] {
  return boundsOf(a).flatMap((x) => boundsOf(b).map((y) => operate(x, y)));
}

export function add(a: Type, b: Type): Type {
  const [[aMin, aMax], [bMin, bMax]] = [boundsOf(a), boundsOf(b)];
  const [min, max] = [aMin + bMin, aMax + bMax];
  return result(a, b, [Number.isNaN(min) ? -Infinity : min, Number.isNaN(max) ? Infinity : max], {
    nan: Number.isNaN(aMin + bMax) || Number.isNaN(aMax + bMin),
    negativeZero: a.has(Kind.negativeZero) && b.has(Kind.negativeZero),
  });
}

export function negate(a: Type): Type {
  const mirrored = Type.range(-a.max, -a.min, a.kinds & (Kind.nan | Kind.fraction));
  const zero = a.has(Kind.negativeZero) ? Type.of(0) : NEVER;
  return asOperands(mirrored.union(zero).union(hasPositiveZero(a) ? Type.of(-0) : NEVER), a);
}

export function subtract(a: Type, b: Type): Type {
  return add(a, negate(b));
}

export function multiply(a: Type, b: Type): Type {
  const underflows = a.has(Kind.fraction) && b.has(Kind.fraction) && signsMayDiffer(a, b);
  const products = corners(a, b, (x, y) => (x === 0 || y === 0 ? 0 : x * y));
  return result(a, b, products, {
    nan: (hasZero(a) && hasInfinity(b)) || (hasZero(b) && hasInfinity(a)),
    negativeZero: zeroMeetsOtherSign(a, b) || zeroMeetsOtherSign(b, a) || underflows,
  });
}

export function divide(a: Type, b: Type): Type {
  const bothInfinite = hasInfinity(a) && hasInfinity(b);
  const unbounded = [signsMayDiffer(a, b) ? -Infinity : 0, Infinity];
  const underflows = signsMayDiffer(a, b) && (a.has(Kind.fraction) || hasInfinity(b));
  return result(a, b, hasZero(b) || bothInfinite ? unbounded : corners(a, b, (x, y) => x / y), {
    nan: bothInfinite || (hasZero(a) && hasZero(b)),
    negativeZero: zeroMeetsOtherSign(a, b) || underflows,
    fraction: true,
  });
}

export function remainder(a: Type, b: Type): Type {
  const [min, max] = boundsOf(a);
  const divisor = Math.max(...boundsOf(b).map(Math.abs));
  const limit = a.has(Kind.fraction) || b.has(Kind.fraction) ? divisor : Math.max(divisor - 1, 0);
  const bounds = [Math.min(0, Math.max(min, -limit)), Math.max(0, Math.min(max, limit))];
  return result(a, b, bounds, { nan: hasZero(b) || hasInfinity(a), negativeZero: hasMinusSign(a) });
}

export function round(a: Type, direction: "floor" | "ceil" | "trunc"): Type {
  if (!a.has(Kind.fraction)) return a;
  const reachesNegativeZero = direction !== "floor" && a.min < 0 && a.max > -1;
  const kinds = (a.kinds & (Kind.nan | Kind.negativeZero)) | (reachesNegativeZero ? Kind.negativeZero : 0);
  return Type.range(Math[direction](a.min), Math[direction](a.max), kinds);
}

export function abs(a: Type): Type {
  const [min, max] = boundsOf(a);
  return asOperands(result(a, a, [Math.max(min, -max, 0), Math.max(-min, max)], {}), a);
}

export function extreme(a: Type, b: Type, which: "min" | "max"): Type {
  const negativeZero = a.has(Kind.negativeZero) || b.has(Kind.negativeZero);
  return asOperands(result(a, b, corners(a, b, Math[which]), { negativeZero }), a, b);
}

export function roundToSingle(a: Type): Type {
  if (a.fitsSingle) return a.asSingle();
  const underflows = a.has(Kind.fraction) && a.min < 0 && Math.fround(a.max) >= 0;
  const kinds = (a.kinds & (Kind.nan | Kind.negativeZero)) | (underflows ? Kind.negativeZero : 0);
  return Type.range(Math.fround(a.min), Math.fround(a.max), kinds | Kind.fraction).asSingle();
}
