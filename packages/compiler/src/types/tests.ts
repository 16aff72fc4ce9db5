import type { Relation } from "../ir/ir.js";
import { boundsOf, hasZero } from "./arithmetic.js";
import { isArray, isBigInt, isFunction, isIndexed, isPrimitive, isSymbol, type Shape } from "./shapes.js";
import { booleanType, Kind, NEVER, SMALL_MAX, SMALL_MIN, Type } from "./type.js";

// Each test here gives the part of a type for which it may have a given outcome.

const ZEROS = Type.of(0).union(Type.of(-0));
const FALSY = Type.ofKinds(Kind.nullish | Kind.false | Kind.nan)
  .union(ZEROS)
  .union(Type.of(""));

function withoutInteger(type: Type, value: number): Type {
  if (type.has(Kind.fraction) || Math.abs(value) > SMALL_MAX) return type;
  return type.withRange(type.min === value ? value + 1 : type.min, type.max === value ? value - 1 : type.max);
}

function bigIntsIn(type: Type): Type {
  return type.only(Kind.shape).filterShapes(isBigInt);
}

export function whereTruthy(type: Type, outcome: boolean): Type {
  if (!outcome) return type.intersect(FALSY).union(bigIntsIn(type));
  const rest = type.without(Kind.nullish | Kind.false | Kind.nan | Kind.negativeZero);
  return withoutInteger(rest, 0).filterStrings((text) => text !== "");
}

/** A test that a value's type id settles. */
export interface Category {
  kinds: number;
  hasShape(shape: Shape): boolean;
}

export function whereIn(type: Type, { kinds, hasShape }: Category, outcome: boolean): Type {
  const primitives = outcome ? type.only(kinds | Kind.shape) : type.without(kinds);
  return primitives.filterShapes((shape) => hasShape(shape) === outcome);
}

export function ofKinds(kinds: number): Category {
  return { kinds, hasShape: () => false };
}

export const typeNames: ReadonlyMap<string, Category> = new Map([
  ["undefined", ofKinds(Kind.undefined)],
  ["boolean", ofKinds(Kind.boolean)],
  ["number", ofKinds(Kind.number)],
  ["string", ofKinds(Kind.string)],
  ["symbol", { kinds: 0, hasShape: isSymbol }],
  ["bigint", { kinds: 0, hasShape: isBigInt }],
  ["function", { kinds: 0, hasShape: isFunction }],
  ["object", { kinds: Kind.null, hasShape: (shape) => !isPrimitive(shape) && !isFunction(shape) }],
]);

export function typeNamed(name: string): Category {
  return typeNames.get(name) ?? ofKinds(0);
}

export const predicates: Readonly<Record<string, Category>> = {
  isArray: { kinds: 0, hasShape: isArray },
  isIndexed: { kinds: 0, hasShape: isIndexed },
  isObject: { kinds: 0, hasShape: (shape) => !isPrimitive(shape) },
};

export function whereSmallInteger(type: Type, outcome: boolean): Type {
  if (outcome) return type.only(Kind.range).clamp(SMALL_MIN, SMALL_MAX);
  return type.only(Kind.range | Kind.fraction).isSmallInteger ? type.without(Kind.range) : type;
}

export function whereEqual(type: Type, other: Type, outcome: boolean): Type {
  if (outcome) {
    const common = type.intersect(hasZero(other) ? other.union(ZEROS) : other).without(Kind.nan);
    // Bigints are equal by value, wherever they were made.
    return other.shapes.some(isBigInt) ? common.union(bigIntsIn(type)) : common;
  }
  if (!other.isConstant || other.has(Kind.nan)) return type;
  if (other.has(Kind.shape)) return type.filterShapes((shape) => shape !== other.shapes[0]);
  if (other.has(Kind.string)) return type.filterStrings((text) => text !== other.literal);
  if (!other.has(Kind.number)) return type.without(other.kinds);
  if (hasZero(other)) return withoutInteger(type.without(Kind.negativeZero), 0);
  if (type.min === other.min && type.max === other.min) return type.without(Kind.range);
  return withoutInteger(type, other.min);
}

export function equality(a: Type, b: Type): Type {
  const mayDiffer = !whereEqual(a, b, false).isEmpty && !whereEqual(b, a, false).isEmpty;
  return booleanType(!whereEqual(a, b, true).isEmpty, mayDiffer);
}

const negations: Record<Relation, Relation> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<" };

/** For `value + offset` compared with `other`. Only numbers are narrowed, and only by a number. */
export function whereRelated(
  type: Type,
  relation: Relation,
  offset: number,
  other: Type,
  outcome: boolean,
): Type {
  if (!other.is(Kind.number | Kind.undefined)) return type;
  if (!outcome && other.has(Kind.nan | Kind.undefined)) return type;
  if (offset !== 0 && (type.has(Kind.fraction) || Math.abs(offset) > SMALL_MAX)) return type;
  const holds = outcome ? relation : negations[relation];
  const isUpperBound = holds === "<" || holds === "<=";
  const [min, max] = boundsOf(other);
  if (min > max) return NEVER;
  const limit = isUpperBound ? max : min;
  const ordered = outcome ? type.without(Kind.nan | Kind.undefined) : type;
  // Beyond this, adding the offset or 1 may round.
  if (Math.abs(limit) > SMALL_MAX + 1 && offset !== 0) return ordered;

  const isStrict = holds === "<" || holds === ">";
  const canStep = isStrict && !type.has(Kind.fraction) && Math.abs(limit) <= SMALL_MAX + 1;
  if (isUpperBound) {
    const bounded = ordered.clamp(-Infinity, (canStep ? Math.ceil(limit) - 1 : limit) - offset);
    return (isStrict ? offset < limit : offset <= limit) ? bounded : bounded.without(Kind.negativeZero);
  }
  const bounded = ordered.clamp((canStep ? Math.floor(limit) + 1 : limit) - offset, Infinity);
  return (isStrict ? offset > limit : offset >= limit) ? bounded : bounded.without(Kind.negativeZero);
}

/** For two types of numbers. */
export function ordering(a: Type, relation: Relation, b: Type): Type {
  const may = (outcome: boolean): boolean => !whereRelated(a, relation, 0, b, outcome).isEmpty;
  return booleanType(may(true), may(false));
}
