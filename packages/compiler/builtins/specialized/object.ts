import {
  appendElement,
  assignProperties,
  createBareObject,
  createObject,
  defineOwn,
  freeze,
  isArray,
  isFrozen,
  isObject,
  shownPrototypeOf,
} from "solder:intrinsics";
import { ErrorBuiltin } from "../shared/errors.js";
import { raiseTypeError } from "../shared/raise.js";
import { TypedArray } from "./binary/typed-array.js";
import { checkPresent, mention } from "./checks.js";
import { toPropertyKey } from "./conversions.js";
import { allOwnKeys, allOwnSymbols, define, defineAll, describeOwn, ownNames } from "./descriptors.js";
import { isNegativeZero, sameValueZero } from "./operators.js";
import { enumerableKeys, hasOwnKey, isEnumerable, isModule, isStillListed, readOwn } from "./properties.js";
import { changePrototype, inheritsFrom } from "./prototypes.js";
import { toObject, unwrap } from "./wrappers.js";

function asObject(value: unknown): object {
  return value === undefined || value === null ? {} : toObject(value);
}

function tagOf(subject: unknown): string {
  const value = unwrap(subject);
  if (value === undefined) return "Undefined";
  if (value === null) return "Null";
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  if (typeof tag === "string") return tag;
  if (typeof value === "string") return "String";
  if (typeof value === "number") return "Number";
  if (typeof value === "boolean") return "Boolean";
  if (typeof value === "function") return "Function";
  if (isArray(value)) return "Array";
  return value instanceof ErrorBuiltin && value.$ownError
    ? "Error"
    : ((value as { $tag?: string }).$tag ?? "Object");
}

export class ObjectBuiltin {
  static $call(value: unknown): object {
    return asObject(value);
  }

  static $construct(value: unknown): object {
    return asObject(value);
  }

  static keys(value: unknown): string[] {
    return enumerableKeys(value);
  }

  static values(value: unknown): unknown[] {
    const values: unknown[] = [];
    for (const key of enumerableKeys(value)) {
      if (isStillListed(value, key)) appendElement(values, readOwn(value, key));
    }
    return values;
  }

  static entries(value: unknown): unknown[] {
    const entries: unknown[] = [];
    for (const key of enumerableKeys(value)) {
      if (isStillListed(value, key)) appendElement(entries, [key, readOwn(value, key)]);
    }
    return entries;
  }

  static assign(target: unknown, source: unknown, ...more: unknown[]): object {
    const object = toObject(target);
    assignProperties(object, source);
    for (const next of more) assignProperties(object, next);
    return object;
  }

  static freeze(value: unknown): unknown {
    if (value instanceof TypedArray && value.$length > 0) {
      raiseTypeError("Cannot freeze array buffer views with elements");
    }
    if (isObject(value) && isModule(value)) raiseTypeError("Cannot freeze the namespace of a module");
    if (isObject(value)) freeze(value);
    return value;
  }

  static isFrozen(value: unknown): boolean {
    return !isObject(value) || (isFrozen(value) && !isModule(value));
  }

  static fromEntries(entries: Iterable<unknown>): object {
    const object = {};
    for (const entry of entries) {
      if (!isObject(entry)) raiseTypeError(`Iterator value ${mention(entry)} is not an entry object`);
      const key = (entry as unknown[])[0];
      const value = (entry as unknown[])[1];
      defineOwn(object, toPropertyKey(key), value);
    }
    return object;
  }

  static hasOwn(value: unknown, key: unknown): boolean {
    return hasOwnKey(checkPresent(value), toPropertyKey(key));
  }

  static is(a: unknown, b: unknown): boolean {
    if (typeof a !== "number" || typeof b !== "number") return a === b;
    return sameValueZero(a, b) && isNegativeZero(a) === isNegativeZero(b);
  }

  static getPrototypeOf(value: unknown): object | null {
    return shownPrototypeOf(checkPresent(value));
  }

  static setPrototypeOf(value: unknown, prototype: unknown): unknown {
    changePrototype(value, prototype);
    return value;
  }

  static create(prototype: unknown, descriptors: unknown): object {
    const object = prototype === null ? createBareObject() : createObject(prototype);
    if (descriptors !== undefined) defineAll(object, descriptors);
    return object;
  }

  static defineProperty(object: unknown, key: unknown, descriptor: unknown): unknown {
    define(object, toPropertyKey(key), descriptor);
    return object;
  }

  static defineProperties(object: unknown, descriptors: unknown): unknown {
    if (!isObject(object)) raiseTypeError("Object.defineProperties called on non-object");
    defineAll(object, descriptors);
    return object;
  }

  static getOwnPropertyDescriptor(value: unknown, key: unknown): unknown {
    return describeOwn(value, toPropertyKey(key));
  }

  static getOwnPropertyDescriptors(value: unknown): object {
    const descriptors = {};
    for (const key of allOwnKeys(value)) defineOwn(descriptors, key, describeOwn(value, key));
    return descriptors;
  }

  static getOwnPropertyNames(value: unknown): string[] {
    return ownNames(value);
  }

  static getOwnPropertySymbols(value: unknown): symbol[] {
    return allOwnSymbols(value);
  }

  static isExtensible(value: unknown): boolean {
    return isObject(value) && !isFrozen(value);
  }

  hasOwnProperty(key: unknown): boolean {
    const name = toPropertyKey(key);
    return hasOwnKey(checkPresent(this), name);
  }

  isPrototypeOf(value: unknown): boolean {
    if (!isObject(value)) return false;
    checkPresent(this);
    return inheritsFrom(value, this);
  }

  propertyIsEnumerable(key: unknown): boolean {
    const name = toPropertyKey(key);
    return isEnumerable(checkPresent(this), name);
  }

  toString(): string {
    return `[object ${tagOf(this)}]`;
  }

  valueOf(): object {
    return asObject(checkPresent(this));
  }
}
