import {
  appendElement,
  dataOf,
  defineAccessor,
  defineData,
  defineOwn,
  forEachKey,
  getOwn,
  getterOf,
  hasAttribute,
  hasOwn,
  hiddenKeys,
  isAccessor,
  isAlwaysHidden,
  isArray,
  isFrozen,
  isIndexed,
  isObject,
  ownKeys,
  ownSymbols,
  setterOf,
} from "solder:intrinsics";
import { ErrorBuiltin } from "../shared/errors.js";
import { parseArrayIndex, putFunctionKeysFirst, putIndicesFirst } from "../shared/property-order.js";
import { raiseTypeError } from "../shared/raise.js";
import { checkPresent } from "./checks.js";
import type { Key } from "./properties.js";
import { enumerableKeys, hasElementKey, hasOwnKey, isModule, symbolKeys } from "./properties.js";

// The intrinsics do not see elements, the length of an array, the name and length of a function, or what an error
// or a RegExp keeps behind accessors. Here those are called implicit.

function isImplicit(object: object, key: Key): boolean {
  return !hasOwn(object, key) && hasOwnKey(object, key);
}

function isOwnEnumerable(object: object, key: Key): boolean {
  return hasAttribute(object, key, "enumerable") || hasElementKey(object, key);
}

function isConfigurable(object: object, key: Key): boolean {
  if (isFrozen(object)) return false;
  if (!isImplicit(object, key)) return hasAttribute(object, key, "configurable");
  return isArray(object) ? key !== "length" : key !== "lastIndex";
}

function isWritable(object: object, key: Key): boolean {
  if (isFrozen(object)) return false;
  return hasAttribute(object, key, "writable") || (typeof object !== "function" && isImplicit(object, key));
}

function currentValue(object: object, key: Key): unknown {
  // The first tests keep the members of other objects, and all that they inherit, out of the result's type.
  if (isIndexed(object) || typeof object === "function" || "$hasHidden" in object) {
    if (isImplicit(object, key)) return (object as Record<Key, unknown>)[key];
  }
  return dataOf(object, key);
}

export function describeOwn(value: unknown, key: Key): PropertyDescriptor | undefined {
  checkPresent(value);
  if (!hasOwnKey(value, key)) return undefined;
  if (!isObject(value)) {
    const part = (value as Record<Key, unknown>)[key];
    return { value: part, writable: false, enumerable: key !== "length", configurable: false };
  }
  const enumerable = isOwnEnumerable(value, key);
  if (isModule(value))
    return { value: getOwn(value, key), writable: enumerable, enumerable, configurable: false };
  const configurable = isConfigurable(value, key);
  if (!isAccessor(value, key)) {
    return { value: currentValue(value, key), writable: isWritable(value, key), enumerable, configurable };
  }
  return { get: getterOf(value, key) as never, set: setterOf(value, key) as never, enumerable, configurable };
}

/** An export is shown as a writable value, but only its module can change it. */
function allowsInModule(object: object, key: Key, wanted: PropertyDescriptor): boolean {
  if ("get" in wanted || "set" in wanted) return false;
  if ("writable" in wanted && !!wanted.writable !== (typeof key === "string")) return false;
  return !("value" in wanted) || Object.is(wanted.value, getOwn(object, key));
}

/** Whether a property that is not configurable lets itself be defined so. */
function allows(object: object, key: Key, wanted: PropertyDescriptor): boolean {
  if (wanted.configurable) return false;
  if ("enumerable" in wanted && !!wanted.enumerable !== isOwnEnumerable(object, key)) return false;
  if (isModule(object)) return allowsInModule(object, key, wanted);
  if (isAccessor(object, key)) {
    if ("value" in wanted || "writable" in wanted) return false;
    return (
      (!("get" in wanted) || wanted.get === getterOf(object, key)) &&
      (!("set" in wanted) || wanted.set === setterOf(object, key))
    );
  }
  if ("get" in wanted || "set" in wanted) return false;
  if (isWritable(object, key)) return true;
  return !wanted.writable && (!("value" in wanted) || Object.is(wanted.value, currentValue(object, key)));
}

function checkAccessor(accessor: unknown): unknown {
  if (accessor !== undefined && typeof accessor !== "function")
    raiseTypeError("A getter or setter must be a function");
  return accessor;
}

/** Throws for what is no object, or no descriptor. */
export function canDefine(object: unknown, key: Key, wanted: unknown): boolean {
  if (!isObject(object)) raiseTypeError("Object.defineProperty called on non-object");
  if (!isObject(wanted)) raiseTypeError("Property description must be an object");
  if (("get" in wanted || "set" in wanted) && ("value" in wanted || "writable" in wanted)) {
    raiseTypeError("A property cannot have both accessors and a value");
  }
  if (!hasOwnKey(object, key)) return !isFrozen(object);
  return isConfigurable(object, key) || allows(object, key, wanted);
}

export function define(target: unknown, key: Key, descriptor: unknown): void {
  if (!canDefine(target, key, descriptor)) raiseTypeError("Cannot define this property");
  if (!isObject(target) || !isObject(descriptor) || isFrozen(target)) return;
  const object = target;
  const wanted: PropertyDescriptor = descriptor;
  const wantsAccessor = "get" in wanted || "set" in wanted;
  const wantsData = "value" in wanted || "writable" in wanted;

  const enumerable = "enumerable" in wanted ? !!wanted.enumerable : isOwnEnumerable(object, key);
  if (enumerable && isAlwaysHidden(object, key))
    raiseTypeError("This property cannot be made enumerable in firmware");
  const configurable = "configurable" in wanted ? !!wanted.configurable : isConfigurable(object, key);
  if (wantsAccessor || (!wantsData && isAccessor(object, key))) {
    const getter = checkAccessor("get" in wanted ? wanted.get : getterOf(object, key));
    const setter = checkAccessor("set" in wanted ? wanted.set : setterOf(object, key));
    defineAccessor(object, key, enumerable, configurable, getter, setter);
    return;
  }
  const value: unknown = "value" in wanted ? wanted.value : currentValue(object, key);
  const writable = "writable" in wanted ? !!wanted.writable : isWritable(object, key);
  if (enumerable && configurable && writable) defineOwn(object, key, value);
  else defineData(object, key, enumerable, configurable, writable, value);
}

export function defineListed(object: unknown, key: Key, descriptors: object): void {
  define(object, key, getOwn(descriptors, key));
}

export function defineAll(object: unknown, descriptors: unknown): void {
  checkPresent(descriptors);
  // A string's properties are its characters, of which none is a descriptor.
  if (typeof descriptors === "string" && descriptors !== "")
    raiseTypeError("Property description must be an object");
  if (!isObject(descriptors)) return;
  forEachKey(descriptors, defineListed, object);
  for (const key of symbolKeys(descriptors)) defineListed(object, key, descriptors);
}

export function ownNames(value: unknown): string[] {
  checkPresent(value);
  const names: string[] = [];
  if (typeof value === "string" || isIndexed(value)) {
    for (const key of enumerableKeys(value)) if (parseArrayIndex(key) >= 0) appendElement(names, key);
    if (typeof value === "string" || isArray(value)) appendElement(names, "length");
  }
  if (!isObject(value)) return names;
  if (value instanceof ErrorBuiltin) {
    for (const key of ["stack", "message", "cause"]) if (value.$hasHidden(key)) appendElement(names, key);
  }
  if (isImplicit(value, "lastIndex")) appendElement(names, "lastIndex");
  for (const key of hiddenKeys(value)) if (typeof key === "string") appendElement(names, key);
  for (const key of ownKeys(value)) if (!names.includes(key)) appendElement(names, key);
  if (typeof value === "function") putFunctionKeysFirst(names);
  putIndicesFirst(names);
  return names;
}

export function allOwnSymbols(value: unknown): symbol[] {
  checkPresent(value);
  if (!isObject(value)) return [];
  return isModule(value) ? [Symbol.toStringTag] : ownSymbols(value);
}

export function allOwnKeys(value: unknown): Key[] {
  return [...ownNames(value), ...allOwnSymbols(value)];
}
