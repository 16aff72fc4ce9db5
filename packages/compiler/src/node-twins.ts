// The objects in the Node that runs the build, of which the built-ins are versions.

import type { Template } from "./ir/ir.js";
import type { Key } from "./ir/keys.js";

const { getPrototypeOf } = Object;
const arrayIterator: object = getPrototypeOf([].values());
const generatorFunction = getPrototypeOf(function* () {});
const asyncGeneratorFunction = getPrototypeOf(async function* () {});

/** For the classes that have no global name, by the names that `builtins/` gives them. */
const unnamed = new Map<string, object>([
  ["TypedArray", getPrototypeOf(Int8Array)],
  ["TypedArray.prototype", getPrototypeOf(Int8Array.prototype)],
  ["IteratorBase.prototype", getPrototypeOf(arrayIterator)],
  ["ListIterator.prototype", arrayIterator],
  ["MapIterator.prototype", getPrototypeOf(new Map().values())],
  ["SetIterator.prototype", getPrototypeOf(new Set().values())],
  ["StringIterator.prototype", getPrototypeOf(""[Symbol.iterator]())],
  ["MatchIterator.prototype", getPrototypeOf("".matchAll(/./g))],
  ["AsyncFunction.prototype", getPrototypeOf(async () => {})],
  ["GeneratorFunction.prototype", generatorFunction],
  ["AsyncGeneratorFunction.prototype", asyncGeneratorFunction],
  ["$Generator.prototype", function* () {}.prototype],
  ["$AsyncGenerator.prototype", async function* () {}.prototype],
  ["GeneratorObject.prototype", generatorFunction.prototype],
  ["AsyncIteratorBase.prototype", getPrototypeOf(asyncGeneratorFunction.prototype)],
  ["AsyncGeneratorObject.prototype", asyncGeneratorFunction.prototype],
]);

/** These only share code or keep types apart, and have no place in Node's chains. */
const HELPER = /^(Table|TableIterator|(List|Map|Set)(Keys|Values|Entries))(\.prototype)?$/;

function isOfBuiltins({ isBuiltinPrototype, code }: Template): boolean {
  return isBuiltinPrototype === true || (code?.role === "constructor" && code.source.isBuiltin);
}

export function inNode(path: string): object | undefined {
  let host: object | undefined = globalThis;
  for (const name of path.split(".")) host = host && Reflect.get(host, name);
  return host;
}

export function twinInNode(template: Template): object | undefined {
  if (template.builtinPath !== undefined) return inNode(template.builtinPath);
  return isOfBuiltins(template) ? unnamed.get(template.name) : undefined;
}

export function isHelperClass(template: Template): boolean {
  return isOfBuiltins(template) && HELPER.test(template.name);
}

/** Undefined for a key that programs cannot name. */
export function keyInNode(key: Key): PropertyKey | undefined {
  if (typeof key === "string") return key;
  return key.kind === "symbol" ? (inNode(key.name) as symbol | undefined) : undefined;
}

/** For a method that is another one under a second name, as `Set.prototype.keys` is: the first name. */
export function firstNameInNode(prototype: object | undefined, key: Key): string | undefined {
  const name = keyInNode(key);
  const method = prototype && name && Object.getOwnPropertyDescriptor(prototype, name)?.value;
  if (typeof method !== "function" || method.name === key) return undefined;
  return Reflect.get(prototype as object, method.name) === method ? method.name : undefined;
}
