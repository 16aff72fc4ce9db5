import { boundsOf } from "./arithmetic.js";
import { INT32, INT32_MAX, INT32_MIN, Kind, Type, UINT32 } from "./type.js";

// The types of the results of bitwise operators. Operands are types of numbers, and not empty.

/** The number after wrapping into the range of `whole`, which is that of int32 or uint32. */
export function wrapped(type: Type, whole: Type): Type {
  if (type.isLiteral)
    return Type.of(whole === UINT32 ? Number(type.literal) >>> 0 : Number(type.literal) | 0);
  const [min, max] = boundsOf(type).map(Math.trunc);
  if (min < whole.min || max > whole.max) return whole;
  return type.has(Kind.nan) ? Type.range(Math.min(min, 0), Math.max(max, 0)) : Type.range(min, max);
}

/** The least range of the form 0..2^k-1 or -2^k..2^k-1 that holds both. */
function sameWidth(a: Type, b: Type): Type {
  const min = Math.min(a.min, b.min);
  const limit = 2 ** (32 - Math.clz32(Math.max(a.max, b.max, ~min, 0)));
  return Type.range(min < 0 ? -limit : 0, limit - 1);
}

export function and(left: Type, right: Type): Type {
  const [a, b] = [wrapped(left, INT32), wrapped(right, INT32)];
  const masks = [a, b].filter(({ min }) => min >= 0).map(({ max }) => max);
  return masks.length > 0 ? Type.range(0, Math.min(...masks)) : sameWidth(a, b);
}

/** For `|` and `^`. */
export function combine(left: Type, right: Type): Type {
  const [a, b] = [wrapped(left, INT32), wrapped(right, INT32)];
  return b.literal === 0 && b.isLiteral ? a : sameWidth(a, b);
}

function scaled(value: Type, count: Type, direction: 1 | -1): Type {
  const counts = count.isIntegerIn(0, 31) ? [count.min, count.max] : [0, 31];
  const corners = [value.min, value.max].flatMap((x) =>
    counts.map((n) => Math.floor(x * 2 ** (direction * n))),
  );
  return Type.range(Math.min(...corners), Math.max(...corners));
}

export function shiftLeft(value: Type, count: Type): Type {
  const type = scaled(wrapped(value, INT32), count, 1);
  return type.isIntegerIn(INT32_MIN, INT32_MAX) ? type : INT32;
}

export function shiftRight(value: Type, count: Type): Type {
  return scaled(wrapped(value, INT32), count, -1);
}

export function shiftRightUnsigned(value: Type, count: Type): Type {
  return scaled(wrapped(value, UINT32), count, -1);
}
