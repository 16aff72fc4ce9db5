import {
  argumentCount,
  callWith,
  copyBytes,
  disableInterrupts,
  elementAt,
  functionName,
  isArray,
  isIndexed,
  isObject,
  isWatched,
  iteratesByIndex,
  max,
  min,
  restoreInterrupts,
  setElement,
} from "solder:intrinsics";
import { describeList } from "../../shared/inspect/containers.js";
import type { Layout } from "../../shared/inspect/layout.js";
import { raiseRangeError, raiseTypeError } from "../../shared/raise.js";
import { anyGives, filterList, findPosition, findValue, reduceList, visitEach } from "../arrays/callbacks.js";
import { arrayFrom, arrayLikeLength } from "../arrays/create.js";
import { elementAtPosition, type List, readElement, relativeIndex } from "../arrays/elements.js";
import { ListEntries, ListKeys, ListValues } from "../arrays/iterators.js";
import { joinList } from "../arrays/join.js";
import { fillList, reverseList } from "../arrays/rearrange.js";
import { firstIndexOf, includesValue, lastIndexOf } from "../arrays/search.js";
import { checkComparator, sortList } from "../arrays/sort.js";
import { restOf } from "../arrays/syntax.js";
import { toBigInt } from "../bigint.js";
import { checkCallable } from "../checks.js";
import { endIndex, MAX_LENGTH, startIndex, toIndex, toInteger } from "../conversions.js";
import { isNegativeZero } from "../operators.js";
import { allocateElements, BAD_LENGTH, BAD_OFFSET, lengthOfView } from "./storage.js";

/** The class of a typed array. */
export interface Kind {
  new (source?: unknown, byteOffset?: unknown, length?: unknown): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
}

function asList(source: unknown): List {
  return iteratesByIndex(source) ? source : arrayFrom(source, undefined, undefined);
}

function checkTyped(made: unknown): TypedArray {
  return made instanceof TypedArray ? made : raiseTypeError("The constructor made no typed array");
}

/** The class of a method's result. Programs cannot name `Symbol.species`, so only heirs of ours have one. */
function speciesOf(array: TypedArray): Kind {
  const own: unknown = array.constructor;
  if (own === undefined) return array.$kind;
  if (!isObject(own)) raiseTypeError("The constructor of a typed array is no object");
  return (own as typeof TypedArray).$isSpecies ? (own as Kind) : array.$kind;
}

function toElement(array: TypedArray, value: unknown): number | bigint {
  return array.$holdsBigInts ? toBigInt(value) : +(value as number);
}

/** The target has room for them. */
function storeNumbers(target: TypedArray, offset: number, source: List): void {
  if (source instanceof TypedArray && source.$holdsBigInts !== target.$holdsBigInts) {
    raiseTypeError("Cannot mix BigInt and other types, use explicit conversions");
  }
  const length = source.length;
  for (let index = 0; index < length && index < source.length; index++) {
    setElement(target, offset + index, elementAt(source, index));
  }
}

/** Puts -0 before 0, and NaN last. */
function compareNumbers(a: number, b: number): number {
  const precedes = a < b || (a === a && b !== b) || (b === 0 && isNegativeZero(a) && !isNegativeZero(b));
  return precedes ? -1 : 0;
}

export abstract class TypedArray {
  static readonly $checksReceiver = true;
  static readonly $isSpecies = true;

  readonly [index: number]: unknown;
  declare readonly $buffer: ArrayBuffer;
  declare readonly $offset: number;
  declare readonly $length: number;

  constructor(source?: unknown, byteOffset?: unknown, length?: unknown) {
    const size = (new.target as unknown as Kind).BYTES_PER_ELEMENT;
    if (typeof size !== "number") raiseTypeError("Abstract class TypedArray not directly constructable");
    let buffer: ArrayBuffer;
    let offset = 0;
    let count: number;
    let values: List | undefined;
    if (source instanceof ArrayBuffer) {
      buffer = source;
      offset = toIndex(byteOffset, BAD_OFFSET);
      count = lengthOfView(source, offset, length, size);
    } else if (isObject(source)) {
      values = isIndexed(source) && !isArray(source) ? source : asList(source);
      count = values.length;
      buffer = allocateElements(count, size);
    } else {
      count = toIndex(source, BAD_LENGTH);
      buffer = allocateElements(count, size);
    }
    this.$buffer = buffer;
    this.$offset = offset;
    this.$length = count;
    if (values !== undefined) storeNumbers(this, 0, values);
  }

  static of(this: Kind, ...items: unknown[]): TypedArray {
    return checkTyped(new this(items));
  }

  static from(this: Kind, source: unknown, mapper: unknown, receiver: unknown): TypedArray {
    if (mapper === undefined) return checkTyped(new this(asList(source)));
    checkCallable(mapper);
    const values = asList(source);
    const result = checkTyped(new this(values.length));
    for (let index = 0; index < result.$length; index++) {
      setElement(result, index, callWith(mapper, receiver, readElement(values, index), index));
    }
    return result;
  }

  /** The built-in class, also for an instance of a program's subclass. */
  abstract get $kind(): Kind;

  get $holdsBigInts(): boolean {
    return false;
  }

  get BYTES_PER_ELEMENT(): number {
    return this.$kind.BYTES_PER_ELEMENT;
  }

  get buffer(): ArrayBuffer {
    return this.$buffer;
  }

  get byteOffset(): number {
    return this.$offset;
  }

  get byteLength(): number {
    return (this.$length * this.BYTES_PER_ELEMENT) & MAX_LENGTH;
  }

  get length(): number {
    return this.$length;
  }

  get [Symbol.toStringTag](): string | undefined {
    return isIndexed(this) && !isArray(this) ? functionName((this as TypedArray).$kind) : undefined;
  }

  set(source: unknown, start: unknown): void {
    const offset = toIndex(start, BAD_OFFSET);
    const length = arrayLikeLength(source as List);
    if (offset + length > this.$length) raiseRangeError(BAD_OFFSET);
    if (source instanceof this.$kind) {
      this.$copyFrom(source, offset, 0, length);
    } else if (source instanceof TypedArray) {
      storeNumbers(this, offset, source.$buffer === this.$buffer ? restOf(source, 0) : source);
    } else if (isArray(source)) {
      storeNumbers(this, offset, source);
    } else {
      for (let index = 0; index < length; index++) {
        setElement(this, offset + index, (source as List)[index]);
      }
    }
  }

  subarray(start: unknown, end: unknown): TypedArray {
    const from = startIndex(start, this.$length);
    const count = max(endIndex(end, this.$length) - from, 0);
    return new (speciesOf(this))(this.$buffer, this.$byteAt(from), count);
  }

  slice(start: unknown, end: unknown): TypedArray {
    const from = startIndex(start, this.$length);
    const result = new (speciesOf(this))(max(endIndex(end, this.$length) - from, 0));
    result.$copyFrom(this, 0, from, min(result.$length, this.$length - from));
    return result;
  }

  copyWithin(target: unknown, start: unknown, end: unknown): this {
    const to = startIndex(target, this.$length);
    const from = startIndex(start, this.$length);
    const count = min(endIndex(end, this.$length) - from, this.$length - to);
    if (count > 0) this.$copyFrom(this, to, from, count);
    return this;
  }

  fill(value: unknown, start: unknown, end: unknown): this {
    fillList(this, toElement(this, value), start, end);
    return this;
  }

  reverse(): this {
    reverseList(this);
    return this;
  }

  sort(comparator: unknown): this {
    if (comparator === undefined) sortList(this, compareNumbers);
    else this.$copyFrom(this.toSorted(comparator), 0, 0, this.$length);
    return this;
  }

  toReversed(): TypedArray {
    return this.$clone().reverse();
  }

  toSorted(comparator: unknown): TypedArray {
    checkComparator(comparator);
    const result = this.$clone();
    sortList(result, comparator ?? compareNumbers);
    return result;
  }

  with(position: unknown, value: unknown): TypedArray {
    const index = relativeIndex(this, position);
    const element = toElement(this, value);
    if (index < 0 || index >= this.$length) raiseRangeError("Invalid typed array index");
    const result = this.$clone();
    setElement(result, index, element);
    return result;
  }

  at(position: unknown): unknown {
    return elementAtPosition(this, position);
  }

  includes(wanted: unknown, from: unknown): boolean {
    return includesValue(this, wanted, from);
  }

  indexOf(wanted: unknown, from: unknown): number {
    return firstIndexOf(this, wanted, from);
  }

  lastIndexOf(wanted: unknown, from: unknown): number {
    return lastIndexOf(this, wanted, argumentCount() > 1 ? from : -1);
  }

  find(callback: unknown, receiver: unknown): unknown {
    return findValue(this, false, callback, receiver);
  }

  findLast(callback: unknown, receiver: unknown): unknown {
    return findValue(this, true, callback, receiver);
  }

  findIndex(callback: unknown, receiver: unknown): number {
    return findPosition(this, false, callback, receiver);
  }

  findLastIndex(callback: unknown, receiver: unknown): number {
    return findPosition(this, true, callback, receiver);
  }

  some(callback: unknown, receiver: unknown): boolean {
    return anyGives(true, this, callback, receiver);
  }

  every(callback: unknown, receiver: unknown): boolean {
    return !anyGives(false, this, callback, receiver);
  }

  forEach(callback: unknown, receiver: unknown): void {
    visitEach(this, callback, receiver);
  }

  map(callback: unknown, receiver: unknown): TypedArray {
    checkCallable(callback);
    const result = new (speciesOf(this))(this.$length);
    for (let index = 0; index < this.$length && index < result.$length; index++) {
      setElement(result, index, callWith(callback, receiver, elementAt(this, index), index, this));
    }
    return result;
  }

  filter(callback: unknown, receiver: unknown): TypedArray {
    return new (speciesOf(this))(filterList(this, callback, receiver));
  }

  reduce(callback: unknown, initial: unknown): unknown {
    return reduceList(this, false, callback, argumentCount() > 1, initial);
  }

  reduceRight(callback: unknown, initial: unknown): unknown {
    return reduceList(this, true, callback, argumentCount() > 1, initial);
  }

  join(separator: unknown): string {
    return joinList(this, separator);
  }

  toString(): string {
    return joinList(this, undefined);
  }

  keys(): ListKeys {
    return new ListKeys(this);
  }

  values(): ListValues {
    return new ListValues(this);
  }

  entries(): ListEntries {
    return new ListEntries(this);
  }

  [Symbol.iterator](): ListValues {
    return new ListValues(this);
  }

  /** Where an element lies in the buffer. */
  $byteAt(index: number): number {
    return (this.$offset + index * this.BYTES_PER_ELEMENT) & MAX_LENGTH;
  }

  $offsetWithRoom(start: unknown, count: number): number {
    const offset = toInteger(start);
    if (offset < 0 || offset + count > this.$length) raiseRangeError(BAD_OFFSET);
    return offset;
  }

  /** Both arrays are of one kind, and both ranges are in bounds. */
  $copyFrom(source: TypedArray, to: number, from: number, count: number): void {
    const byteCount = (count * this.BYTES_PER_ELEMENT) & MAX_LENGTH;
    if (isWatched(this.$buffer) || isWatched(source.$buffer)) this.$copyEach(source, to, from, count);
    else copyBytes(this.$buffer, this.$byteAt(to), source.$buffer, source.$byteAt(from), byteCount);
  }

  /** No interrupt comes between the bytes of an element. */
  $copyEach(source: TypedArray, to: number, from: number, count: number): void {
    const goesDown = this.$byteAt(to) > source.$byteAt(from);
    for (let done = 0; done < count; done++) {
      const offset = goesDown ? count - 1 - done : done;
      const target = this.$byteAt(to + offset);
      const origin = source.$byteAt(from + offset);
      const state = disableInterrupts();
      copyBytes(this.$buffer, target, source.$buffer, origin, this.BYTES_PER_ELEMENT);
      restoreInterrupts(state);
    }
  }

  $clone(): TypedArray {
    const copy = new this.$kind(this.$length);
    copy.$copyFrom(this, 0, 0, this.$length);
    return copy;
  }

  $inspect(layout: Layout): void {
    describeList(layout, this);
  }
}
