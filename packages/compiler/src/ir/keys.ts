/**
 * A property key that is no string and is known while compiling.
 * - `symbol`: a well-known symbol.
 * - `private`: a `#name`.
 * - `internal`: a slot that programs cannot name.
 */
export interface SpecialKey {
  readonly kind: "symbol" | "private" | "internal";
  readonly name: string;
  /** It is never inherited, as a private field is not. */
  readonly isOwn?: boolean;
}

export type Key = string | SpecialKey;

const internalKeys = new Map<string, SpecialKey>();

export function internalKey(name: string): SpecialKey {
  const key = internalKeys.get(name) ?? { kind: "internal", name, isOwn: name.startsWith("$own") };
  internalKeys.set(name, key);
  return key;
}

export const PROTOTYPE_LINK = internalKey("proto");
export const IS_MODULE = internalKey("$isModule");
export const BOX_VALUE = internalKey("value");
export const SYMBOL_DESCRIPTION = internalKey("description");
export const BIGINT_LIMBS = internalKey("limbs");

const wellKnownNames = [
  "iterator",
  "asyncIterator",
  "dispose",
  "asyncDispose",
  "toPrimitive",
  "toStringTag",
  "hasInstance",
];

export const wellKnownSymbols: ReadonlyMap<string, SpecialKey> = new Map(
  wellKnownNames.map((name) => [name, { kind: "symbol", name: `Symbol.${name}` }]),
);

export const HAS_INSTANCE = wellKnownSymbols.get("hasInstance") as SpecialKey;
export const ITERATOR = wellKnownSymbols.get("iterator") as SpecialKey;
export const TO_STRING_TAG = wellKnownSymbols.get("toStringTag") as SpecialKey;

export function nameOfKey(key: Key): string {
  return typeof key === "string" ? key : key.name;
}

/** Whether `Object.keys`, spread and the like can ever see the key. */
export function isPublic(key: Key): boolean {
  return typeof key === "string" || key.kind === "symbol";
}

/** Whether some number converts to this key. */
export function isNumeric(key: Key): boolean {
  // Nearly all keys are names, and the conversion is slow.
  return typeof key === "string" && /^[-\dIN]/.test(key) && String(Number(key)) === key;
}
