import type { Shape } from "./shapes.js";

/** The kinds of value, as bits. */
export enum Kind {
  undefined = 1 << 0,
  null = 1 << 1,
  false = 1 << 2,
  /** A hole, a missing property, or a variable in its dead zone. Programs never see it. */
  absent = 1 << 3,
  true = 1 << 4,
  anyString = 1 << 5,
  /** One of `strings`. */
  literalString = 1 << 6,
  nan = 1 << 7,
  negativeZero = 1 << 8,
  /** The integers from `min` to `max`, and an infinity where one is a bound. */
  range = 1 << 9,
  /** Also the numbers between those integers. */
  fraction = 1 << 10,
  /** One of `shapes`: an object, function, symbol or bigint. */
  shape = 1 << 11,
  /** With `anyString`: also strings with code units above 0xff. */
  wide = 1 << 12,

  nullish = Kind.undefined | Kind.null,
  boolean = Kind.false | Kind.true,
  string = Kind.anyString | Kind.literalString | Kind.wide,
  number = Kind.nan | Kind.negativeZero | Kind.range | Kind.fraction,
}

export const INT32_MIN = -(2 ** 31);
export const INT32_MAX = 2 ** 31 - 1;
export const UINT32_MAX = 2 ** 32 - 1;
/** Integers in this range are held as they are in a generic value. */
export const SMALL_MIN = -(2 ** 48);
export const SMALL_MAX = 2 ** 48 - 1;
/** No string, array or buffer is longer. */
export const MAX_LENGTH = 2 ** 28;

const SINGLE_MAX_INTEGER = 2 ** 24;
const MAX_LITERALS = 32;
const NOTHING: readonly never[] = [];

export type Primitive = undefined | null | boolean | number | string;

const singleValues = new Map<number, Primitive>([
  [Kind.undefined, undefined],
  [Kind.null, null],
  [Kind.false, false],
  [Kind.true, true],
  [Kind.nan, Number.NaN],
  [Kind.negativeZero, -0],
]);

const SINGLE_VALUE_KINDS = [...singleValues.keys()].reduce((all, kind) => all | kind);

/** A set of values. It is immutable, and an operation that changes nothing returns the same object. */
export class Type {
  private constructor(
    readonly kinds: number,
    readonly min: number = Infinity,
    readonly max: number = -Infinity,
    readonly strings: readonly string[] = NOTHING,
    /** Sorted by id. */
    readonly shapes: readonly Shape[] = NOTHING,
    /** Of the numbers in its range, which has fractions, it has only those that single precision holds exactly. */
    readonly isSingle: boolean = false,
  ) {}

  /** For the kinds that need no bounds, strings or shapes. */
  static ofKinds(kinds: number): Type {
    return new Type(kinds);
  }

  static range(min: number, max: number, otherKinds = 0): Type {
    if (min > max) return new Type(otherKinds & ~(Kind.range | Kind.fraction));
    // Adding zero turns a bound of -0 into 0.
    return new Type(otherKinds | Kind.range, min + 0, max + 0);
  }

  static ofShapes(shapes: readonly Shape[]): Type {
    return new Type(shapes.length > 0 ? Kind.shape : 0, Infinity, -Infinity, NOTHING, shapes);
  }

  static of(value: Primitive): Type {
    if (typeof value === "string") return new Type(Kind.literalString, Infinity, -Infinity, [value]);
    if (typeof value === "boolean") return new Type(value ? Kind.true : Kind.false);
    if (typeof value !== "number") return new Type(value === null ? Kind.null : Kind.undefined);
    if (Number.isNaN(value)) return new Type(Kind.nan);
    if (Object.is(value, -0)) return new Type(Kind.negativeZero);
    return Type.range(value, value, Math.floor(value) === value ? 0 : Kind.fraction);
  }

  get isEmpty(): boolean {
    return this.kinds === 0;
  }

  /** Whether it has exactly one value, so that it needs no storage. */
  get isConstant(): boolean {
    if (this.kinds === Kind.shape) return this.shapes.length === 1 && this.shapes[0].single;
    return this.kinds === Kind.absent || this.isLiteral;
  }

  /** Whether it is one primitive value, which `literal` gives. */
  get isLiteral(): boolean {
    if (this.kinds === Kind.literalString) return this.strings.length === 1;
    if (this.is(Kind.range | Kind.fraction)) return this.min === this.max;
    return this.has(SINGLE_VALUE_KINDS) && (this.kinds & (this.kinds - 1)) === 0;
  }

  get literal(): Primitive {
    if (this.has(Kind.literalString)) return this.strings[0];
    return this.has(Kind.range) ? this.min : singleValues.get(this.kinds);
  }

  has(kinds: number): boolean {
    return (this.kinds & kinds) !== 0;
  }

  /** Whether it has nothing but those kinds. */
  is(kinds: number): boolean {
    return (this.kinds & ~kinds) === 0;
  }

  isIntegerIn(min: number, max: number): boolean {
    return this.kinds === Kind.range && this.min >= min && this.max <= max;
  }

  get isSmallInteger(): boolean {
    return this.isIntegerIn(SMALL_MIN, SMALL_MAX);
  }

  /** Whether single precision holds each of its numbers exactly. */
  get fitsSingle(): boolean {
    if (this.isSingle || !this.has(Kind.range)) return true;
    if (this.min === this.max) return Math.fround(this.min) === this.min;
    return !this.has(Kind.fraction) && this.min >= -SINGLE_MAX_INTEGER && this.max <= SINGLE_MAX_INTEGER;
  }

  /** For a type whose numbers are known to be of single precision. */
  asSingle(): Type {
    if (this.isSingle || !this.has(Kind.fraction)) return this;
    return new Type(this.kinds, this.min, this.max, this.strings, this.shapes, true);
  }

  get mayBeWide(): boolean {
    return this.has(Kind.wide) || this.strings.some(isWide);
  }

  only(kinds: number): Type {
    if (this.is(kinds)) return this;
    const kept = this.kinds & kinds;
    if (kept === 0) return NEVER;
    const hasRange = (kept & Kind.range) !== 0;
    return new Type(
      hasRange ? kept : kept & ~Kind.fraction,
      hasRange ? this.min : Infinity,
      hasRange ? this.max : -Infinity,
      kept & Kind.literalString ? this.strings : NOTHING,
      kept & Kind.shape ? this.shapes : NOTHING,
      this.isSingle && hasRange && (kept & Kind.fraction) !== 0,
    );
  }

  without(kinds: number): Type {
    return this.only(~kinds);
  }

  /** Replaces its range, if it has one. */
  withRange(min: number, max: number): Type {
    if (!this.has(Kind.range)) return this;
    const low = this.has(Kind.fraction) ? min : Math.ceil(min);
    const high = this.has(Kind.fraction) ? max : Math.floor(max);
    if (low > high) return this.without(Kind.range);
    if (low === this.min && high === this.max) return this;
    return new Type(this.kinds, low + 0, high + 0, this.strings, this.shapes, this.isSingle);
  }

  clamp(min: number, max: number): Type {
    return this.withRange(Math.max(min, this.min), Math.min(max, this.max));
  }

  filterShapes(keep: (shape: Shape) => boolean): Type {
    return this.shapes.length === 0 ? this : this.#withShapes(this.shapes.filter(keep));
  }

  /** For some of its own shapes. */
  #withShapes(shapes: readonly Shape[]): Type {
    if (shapes.length === this.shapes.length) return this;
    if (shapes.length === 0) return this.without(Kind.shape);
    return new Type(this.kinds, this.min, this.max, this.strings, shapes, this.isSingle);
  }

  filterStrings(keep: (text: string) => boolean): Type {
    const strings = this.strings.filter(keep);
    if (strings.length === this.strings.length) return this;
    if (strings.length === 0) return this.without(Kind.literalString);
    return new Type(this.kinds, this.min, this.max, strings, this.shapes, this.isSingle);
  }

  union(other: Type): Type {
    if (other === this || other.isEmpty) return this;
    if (this.isEmpty) return other;
    let kinds = this.kinds | other.kinds;
    let strings = mergeStrings(this.strings, other.strings);
    if (kinds & Kind.anyString || strings.length > MAX_LITERALS) {
      kinds = (kinds | Kind.anyString | (strings.some(isWide) ? Kind.wide : 0)) & ~Kind.literalString;
      strings = NOTHING;
    }
    const min = Math.min(this.min, other.min);
    const max = Math.max(this.max, other.max);
    const shapes = mergeShapes(this.shapes, other.shapes);
    const sameLists = strings === this.strings && shapes === this.shapes;
    const isSingle = (this.isSingle || other.isSingle) && this.fitsSingle && other.fitsSingle;
    const sameRange = min === this.min && max === this.max && isSingle === this.isSingle;
    if (sameLists && kinds === this.kinds && sameRange) return this;
    return new Type(kinds, min, max, strings, shapes, isSingle);
  }

  intersect(other: Type): Type {
    if (other === this) return this;
    let common = this.only(other.kinds & ~Kind.string).clamp(other.min, other.max);
    if (other.isSingle) common = common.asSingle();
    if (common.has(Kind.shape)) common = common.#withShapes(commonShapes(common.shapes, other.shapes));
    if (this.has(Kind.anyString) && !other.has(Kind.anyString)) return common.union(other.only(Kind.string));
    const strings = this.only(Kind.string);
    if (other.has(Kind.anyString)) return common.union(strings);
    return common.union(strings.filterStrings((text) => other.strings.includes(text)));
  }
}

export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

function mergeStrings(first: readonly string[], second: readonly string[]): readonly string[] {
  let merged = first;
  for (const text of second) if (!first.includes(text)) merged = [...merged, text];
  return merged;
}

/** Where the shape is, or would be, looking from `start` on. A short list is often compared with a long one. */
function positionOf(shape: Shape, shapes: readonly Shape[], start: number): number {
  if (shapes[start] === shape) return start;
  let low = start;
  let high = shapes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (shapes[middle].id < shape.id) low = middle + 1;
    else high = middle;
  }
  return low;
}

function includesShapes(all: readonly Shape[], some: readonly Shape[]): boolean {
  if (some.length > all.length) return false;
  let next = 0;
  for (const shape of some) {
    next = positionOf(shape, all, next);
    if (all[next++] !== shape) return false;
  }
  return true;
}

function commonShapes(first: readonly Shape[], second: readonly Shape[]): readonly Shape[] {
  const [few, many] = first.length < second.length ? [first, second] : [second, first];
  return few.filter((shape) => many[positionOf(shape, many, 0)] === shape);
}

/** Returns `first` itself if `second` adds nothing. */
function mergeShapes(first: readonly Shape[], second: readonly Shape[]): readonly Shape[] {
  if (second.length === 0 || first === second) return first;
  if (first.length === 0) return second;
  if (includesShapes(first, second)) return first;
  const merged: Shape[] = [];
  let next = 0;
  for (const shape of second) {
    while (next < first.length && first[next].id < shape.id) merged.push(first[next++]);
    if (first[next] === shape) next++;
    merged.push(shape);
  }
  while (next < first.length) merged.push(first[next++]);
  return merged;
}

export const NEVER: Type = Type.ofKinds(0);
export const UNDEFINED: Type = Type.of(undefined);
export const ABSENT: Type = Type.ofKinds(Kind.absent);
export const BOOLEAN: Type = Type.ofKinds(Kind.boolean);
export const STRING: Type = stringType(true);
export const NUMBER: Type = Type.range(-Infinity, Infinity, Kind.number);
export const SINGLE: Type = NUMBER.asSingle();
export const INT32: Type = Type.range(INT32_MIN, INT32_MAX);
export const UINT32: Type = Type.range(0, UINT32_MAX);
export const LENGTH: Type = Type.range(0, MAX_LENGTH);

export function unionOf(types: Iterable<Type>): Type {
  let result = NEVER;
  for (const type of types) result = result.union(type);
  return result;
}

export function stringType(mayBeWide: boolean): Type {
  return Type.ofKinds(Kind.anyString | (mayBeWide ? Kind.wide : 0));
}

export function booleanType(mayBeTrue: boolean, mayBeFalse: boolean): Type {
  return Type.ofKinds((mayBeTrue ? Kind.true : 0) | (mayBeFalse ? Kind.false : 0));
}
