import type { Operand } from "../analysis/steps.js";
import { isNumeric, type Key, nameOfKey } from "../ir/keys.js";
import { type ComputedKind, isSymbol } from "../types/shapes.js";
import { Kind, MAX_LENGTH, Type } from "../types/type.js";
import { readsMethod } from "./builtin-members.js";
import { support, typeError } from "./calls.js";
import { singleArms, toKey, toText } from "./conversions.js";
import { compareNumbers, strictEquals } from "./operators.js";
import { constant, familyArms, type Planner } from "./planner.js";

/** A key that is known only at run time. */
export interface ComputedKey {
  kind: ComputedKind;
  value: Operand;
}

export type AnyKey = Key | ComputedKey;

export function isComputed(key: AnyKey): key is ComputedKey {
  return typeof key === "object" && "value" in key;
}

export function describeKey(key: AnyKey): string {
  return isComputed(key) ? "a property" : `'${nameOfKey(key)}'`;
}

/** The name of a method is worth more, since a call by an unknown name reaches every method. */
const MAX_KEY_ARMS = 8;

/** One arm for each known key that the value may be, and for each kind of computed one. */
export function byKey(p: Planner, value: Operand, body: (key: AnyKey) => Operand): Operand {
  if (value.type.kinds === Kind.literalString && value.type.isLiteral) return body(value.type.strings[0]);
  const key = toKey(p, value);
  function onString(text: Operand): Operand {
    const { strings } = text.type;
    if (text.type.has(Kind.anyString) || (strings.length > MAX_KEY_ARMS && !readsMethod(p)))
      return body({ kind: "string", value: text });
    return among(p, text, strings.slice(0, -1), body, () => body(strings[strings.length - 1]));
  }
  return p.choose(key, [
    ...singleArms(key, (literal) => body(String(literal))),
    [key.type.only(Kind.number), (number) => body({ kind: "number", value: number })],
    [key.type.only(Kind.string), onString],
    ...familyArms(key.type.filterShapes(isSymbol), (symbol, family) =>
      body(family.key ?? { kind: "symbol", value: symbol }),
    ),
  ]);
}

/** As `byKey`, for an access that fails on null or undefined before the key's `toString` can run. */
export function byKeyOf(p: Planner, object: Operand, key: Operand, body: (key: AnyKey) => Operand): Operand {
  const go = (): Operand => byKey(p, key, body);
  if (key.type.shapes.every(isSymbol)) return go();
  return p.split(object, Kind.nullish, () => typeError(p, "Cannot use a property of null or undefined"), go);
}

/** Compares a string with each of the candidates. */
export function among(
  p: Planner,
  text: Operand,
  [first, ...rest]: readonly string[],
  match: (key: string) => Operand,
  otherwise: () => Operand,
): Operand {
  if (first === undefined) return otherwise();
  return p.when(
    strictEquals(p, text, constant(first)),
    () => match(first),
    () => among(p, text, rest, match, otherwise),
  );
}

/** The key of a named property: a number that is constant is spelled out. */
export function asName(key: AnyKey): AnyKey {
  return isComputed(key) && key.value.type.isLiteral ? String(key.value.type.literal) : key;
}

/** The key as a string or a symbol. */
export function keyAsName(p: Planner, { kind, value }: ComputedKey): Operand {
  return kind === "number" ? toText(p, value) : value;
}

/** Compares a key with each of the candidates, and else gives it in a form that a table takes: an index needs no text. */
export function amongOrInTable(
  p: Planner,
  key: ComputedKey,
  candidates: readonly string[],
  match: (key: string) => Operand,
  inTable: (key: Operand, detail?: "index") => Operand,
): Operand {
  if (candidates.length === 0 && key.value.type.isIntegerIn(0, MAX_LENGTH - 1))
    return inTable(key.value, "index");
  const text = keyAsName(p, key);
  return among(p, text, candidates, match, () => inTable(text));
}

export function mayBeKey({ kind }: ComputedKey, key: Key): key is string {
  return kind !== "symbol" && typeof key === "string" && (kind === "string" || isNumeric(key));
}

export interface ListKeyArms {
  number(key: Operand): Operand;
  length(): Operand;
  name(key: AnyKey): Operand;
}

/** Sorts a key of an array, typed array or string. */
export function byListKey(p: Planner, key: AnyKey, arms: ListKeyArms): Operand {
  if (key === "length") return arms.length();
  if (typeof key === "string" && /^(0|[1-9]\d{0,8})$/.test(key))
    return arms.number({ type: Type.of(Number(key)) });
  if (!isComputed(key) || key.kind === "symbol") return arms.name(key);
  if (key.kind === "number") return arms.number(key.value);
  const index = support(p, "parseArrayIndex", key.value);
  return p.when(
    compareNumbers(p, ">=", index, constant(0)),
    () => arms.number(p.assume(index, index.type.clamp(0, Infinity))),
    () => among(p, key.value, ["length"], arms.length, () => arms.name(key)),
  );
}
