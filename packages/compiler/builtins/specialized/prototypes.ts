import {
  defineOwn,
  getOwn,
  hasOwn,
  holds,
  isArray,
  isObject,
  prototypeOf,
  refuse,
  setPrototype,
  shownPrototypeOf,
} from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";
import { checkPresent } from "./checks.js";
import type { Key } from "./properties.js";

export function changePrototype(value: unknown, parent: unknown): void {
  checkPresent(value);
  if (parent !== null && !isObject(parent)) raiseTypeError("Object prototype may only be an Object or null");
  if (!isObject(value) || prototypeOf(value) === parent) return;
  if (parent !== null && (parent === value || inheritsFrom(parent, value)))
    raiseTypeError("Cyclic __proto__ value");
  setPrototype(value, parent);
}

/** `__proto__` is an accessor of `Object.prototype`, so to other objects it is a key like any other. */
function hasProtoAccessor(value: unknown): boolean {
  return (
    !isObject(value) || value === Object.prototype || (value instanceof Object && !hasOwn(value, "__proto__"))
  );
}

export function readProto(value: unknown): unknown {
  return hasProtoAccessor(checkPresent(value))
    ? shownPrototypeOf(value)
    : getOwn(value as object, "__proto__");
}

export function writeProto(value: unknown, parent: unknown): void {
  if (!hasProtoAccessor(checkPresent(value))) defineOwn(value as object, "__proto__", parent);
  else if (parent === null || isObject(parent)) changePrototype(value, parent);
}

export function literalPrototype(value: unknown): object | null {
  if (isArray(value)) return refuse("an array cannot be a prototype", "Keep it in a field instead.");
  return value === null || isObject(value) ? value : Object.prototype;
}

export function holderOf(object: object, key: Key): object | null {
  for (let holder: object | null = object; holder !== null; holder = prototypeOf(holder)) {
    if (holds(holder, key)) return holder;
  }
  return null;
}

export function inheritsFrom(object: object, prototype: unknown): boolean {
  for (let parent = prototypeOf(object); parent !== null; parent = prototypeOf(parent)) {
    if (parent === prototype) return true;
  }
  return false;
}

export function ordinaryHasInstance(this: unknown, value: unknown): boolean {
  if (typeof this !== "function" || !isObject(value)) return false;
  const prototype: unknown = this.prototype;
  if (!isObject(prototype)) raiseTypeError("Function has non-object prototype in instanceof check");
  return inheritsFrom(value, prototype);
}
