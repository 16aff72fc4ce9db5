import {
  appendElement,
  copyKnownKey,
  defineOwn,
  getOwn,
  hasAttribute,
  hasOwn,
  isArray,
  isIndexed,
  isObject,
  mayBeDescribed,
  ownKeys,
  ownSymbols,
  prototypeOf,
} from "solder:intrinsics";
import { decimalText } from "../shared/numbers/integer-text.js";
import { parseArrayIndex, putFunctionKeysFirst, putIndicesFirst } from "../shared/property-order.js";
import { isPresent } from "./arrays/elements.js";
import { checkPresent } from "./checks.js";
import { hasFunctionKey } from "./function.js";

export type Key = string | symbol;

interface Internals {
  /** Marks an object literal such as Math, whose members are not enumerable. */
  $namespace?: true;
  /** Marks the namespace of a module: a frozen object with a getter for each export. */
  $isModule?: true;
  /** Answers for the own properties that a class keeps behind accessors. */
  $hasHidden?(key: Key): boolean;
}

export function isModule(object: object): boolean {
  return (object as Internals).$isModule === true;
}

/** The value itself if it has numbered elements. */
function asIndexed(value: unknown): ArrayLike<unknown> | undefined {
  if (typeof value === "string" || isIndexed(value)) return value;
  return undefined;
}

function hasIndex(list: ArrayLike<unknown>, index: number): boolean {
  return index >= 0 && index < list.length && (typeof list === "string" || isPresent(list, index));
}

function onlyEnumerable<T extends Key>(object: object, keys: T[]): T[] {
  if (!mayBeDescribed(object)) return keys;
  const kept: T[] = [];
  for (const key of keys) if (hasAttribute(object, key, "enumerable")) appendElement(kept, key);
  return kept;
}

/** The own enumerable string keys, without those of elements. */
export function namedKeys(object: object): string[] {
  if ((object as Internals).$namespace !== undefined) return [];
  const keys = onlyEnumerable(object, ownKeys(object));
  if (typeof object === "function" && mayBeDescribed(object)) putFunctionKeysFirst(keys);
  putIndicesFirst(keys);
  if (isModule(object)) for (const key of keys) getOwn(object, key);
  return keys;
}

export function symbolKeys(object: object): symbol[] {
  return (object as Internals).$namespace === undefined ? onlyEnumerable(object, ownSymbols(object)) : [];
}

export function enumerableKeys(value: unknown): string[] {
  const list = asIndexed(checkPresent(value));
  if (list === undefined) return isObject(value) ? namedKeys(value) : [];
  const keys: string[] = [];
  for (let index = 0; index < list.length; index++) {
    if (hasIndex(list, index)) appendElement(keys, decimalText(index));
  }
  if (isObject(value)) {
    for (const key of onlyEnumerable(value, ownKeys(value))) appendElement(keys, key);
  }
  return keys;
}

export function hasElementKey(value: unknown, key: Key): boolean {
  const list = asIndexed(value);
  return list !== undefined && typeof key === "string" && hasIndex(list, parseArrayIndex(key));
}

export function hasOwnKey(value: unknown, key: Key): boolean {
  if (hasElementKey(value, key)) return true;
  if ((typeof value === "string" || isArray(value)) && key === "length") return true;
  if (typeof value === "function" && hasFunctionKey(value, key)) return true;
  if (!isObject(value)) return false;
  // Asking about an export throws while it is in its dead zone.
  if (isModule(value)) getOwn(value, key);
  return hasOwn(value, key) || (value as Internals).$hasHidden?.(key) === true;
}

export function isEnumerable(value: unknown, key: Key): boolean {
  if (hasElementKey(value, key)) return true;
  if (!isObject(value)) return false;
  return hasOwnKey(value, key) && hasAttribute(value, key, "enumerable");
}

/** For a key that was listed as enumerable, before a getter may have changed that. */
export function isStillListed(value: unknown, key: Key): boolean {
  return isObject(value) && mayBeDescribed(value) ? isEnumerable(value, key) : hasOwnKey(value, key);
}

/** Reads an own property or element, which keeps inherited members out of the result's type. */
export function readOwn(value: unknown, key: string): unknown {
  const list = asIndexed(value);
  if (list !== undefined) {
    const index = parseArrayIndex(key);
    if (index >= 0) return list[index];
  }
  return isObject(value) ? getOwn(value, key) : undefined;
}

function isShadowed(object: object, holder: object, key: string): boolean {
  for (
    let nearer: object | null = object;
    nearer !== null && nearer !== holder;
    nearer = prototypeOf(nearer)
  ) {
    if (hasOwn(nearer, key)) return true;
  }
  return false;
}

export function forInKeys(value: unknown): string[] {
  if (value === undefined || value === null) return [];
  const keys = enumerableKeys(value);
  if (!isObject(value) || isArray(value)) return keys;
  for (let parent = prototypeOf(value); parent !== null; parent = prototypeOf(parent)) {
    // It has no enumerable keys, and stopping here drops the loop for plain objects.
    if (parent === Object.prototype) return keys;
    for (const key of namedKeys(parent)) {
      if (!isShadowed(value, parent, key)) appendElement(keys, key);
    }
  }
  return keys;
}

function store(target: object, key: Key | number, value: unknown, define: boolean): void {
  if (define) defineOwn(target, key, value);
  else (target as Record<Key | number, unknown>)[key] = value;
}

function isExcluded(excluded: unknown[] | undefined, key: Key): boolean {
  return excluded !== undefined && excluded.includes(key);
}

export function copyProperties(
  target: object,
  source: unknown,
  excluded: unknown[] | undefined,
  define: boolean,
): void {
  if (source === undefined || source === null) return;
  for (const key of enumerableKeys(source)) {
    if (!isExcluded(excluded, key) && isStillListed(source, key))
      store(target, key, readOwn(source, key), define);
  }
  if (!isObject(source)) return;
  for (const key of symbolKeys(source)) {
    if (!isExcluded(excluded, key) && hasOwn(source, key)) store(target, key, getOwn(source, key), define);
  }
}

export function copyKnownKeys(
  target: object,
  source: unknown,
  excluded: unknown[] | undefined,
  define: boolean,
): void {
  const list = asIndexed(source);
  for (let index = 0; list !== undefined && index < list.length; index++) {
    const isLeft = excluded !== undefined && excluded.includes(decimalText(index));
    if (!isLeft && hasIndex(list, index)) store(target, index, list[index], define);
  }
  if (!isObject(source)) return;
  for (const key of namedKeys(source)) {
    if (!isExcluded(excluded, key) && (!mayBeDescribed(source) || isEnumerable(source, key)))
      copyKnownKey(target, source, key, define);
  }
  for (const key of symbolKeys(source)) {
    if (!isExcluded(excluded, key) && hasOwn(source, key)) store(target, key, getOwn(source, key), define);
  }
}

export function visitKeys(
  object: object,
  visit: (context: unknown, key: string, object: object) => void,
  context: unknown,
): void {
  for (const key of namedKeys(object)) visit(context, key, object);
}
