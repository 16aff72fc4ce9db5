import { isGlobalObject } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import { ARRAY } from "../analysis/world.js";
import type { Key } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { type Family, familyOf, isIndexed, isPrimitive } from "../types/shapes.js";
import { Kind, LENGTH, STRING, type Type, UNDEFINED, unionOf } from "../types/type.js";
import { append, newArray } from "./arrays.js";
import { rejectMissingModule } from "./builtin-members.js";
import { support } from "./calls.js";
import { type AnyKey, among } from "./keys.js";
import { findOwn, knownKeys } from "./lookup.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { callGetter, PRESENCE } from "./reading.js";
import { hasKeysToName } from "./same-key.js";
import { defineNamed, setNamed } from "./writing.js";

/** The string keys of objects of one family, or undefined if it is a dictionary. */
export function fixedOrder(p: Planner, object: Operand): string[] | undefined {
  const family = familyOf(object);
  rejectMissingModule(p, object);
  family.isEnumerated = true;
  family.keysChanged.watch(p.plan);
  if (family.isDictionary.read(p.plan)) return undefined;
  // An order that is not known yet will be, or else the family will become a dictionary.
  const order =
    object.type.shapes.map((shape) => shape.order).find((keys) => typeof keys === "object") ?? p.stop();
  return order.filter((key) => typeof key === "string");
}

function wellKnownKeys(p: Planner, object: Operand): Key[] {
  const family = familyOf(object);
  const isListed = (key: Key): boolean =>
    family.template.accessors?.has(key)
      ? (family.template.keyOrder ?? []).includes(key)
      : family.isEnumerable(key);
  return knownKeys(p, object).filter((key) => typeof key !== "string" && isListed(key));
}

function appendTableKeys(
  p: Planner,
  array: Operand,
  object: Operand,
  type: Type,
  kind: "strings" | "symbols",
): Operand {
  for (const shape of array.type.shapes) {
    shape.elements.add(type);
    shape.length.add(LENGTH);
  }
  p.primitive("tableKeys", [array, object], UNDEFINED, kind);
  return array;
}

/** Whether anything is ever stored in the objects' tables under a string. */
function mayHaveNames(p: Planner, object: Operand): boolean {
  const cells = object.type.shapes.flatMap(({ computed }) => [computed.string, computed.number]);
  const hasComputed = cells.some((cell) => !cell.read(p.plan).isEmpty);
  return hasComputed || knownKeys(p, object).some((key) => typeof key === "string");
}

export function ownKeys(p: Planner, value: Operand): Operand {
  if (value.type.shapes.every(({ template }) => isGlobalObject(template))) p.refuse(refusals.searchedGlobals);
  return p.byFamily(value, (object) => {
    const order = fixedOrder(p, object);
    const keys = newArray(p, (order ?? []).map(constant));
    return order === undefined && mayHaveNames(p, object)
      ? appendTableKeys(p, keys, object, STRING, "strings")
      : keys;
  });
}

function hasComputedSymbols(p: Planner, { type }: Operand): boolean {
  return type.shapes.some(({ computed }) => !computed.symbol.read(p.plan).isEmpty);
}

export function ownSymbols(p: Planner, value: Operand): Operand {
  const symbols = newArray(p, [], ARRAY);
  p.byFamily(value, (object) => {
    for (const key of wellKnownKeys(p, object)) {
      const add = (): Operand => append(p, symbols, { type: p.world.typeOfKey(key) });
      p.when(findOwn(p, object, key, PRESENCE), add, () => NOTHING);
    }
    if (hasComputedSymbols(p, object)) {
      appendTableKeys(p, symbols, object, p.world.symbolsUsedAsKeys.read(p.plan), "symbols");
    }
    return NOTHING;
  });
  return symbols;
}

/** Spread, a rest pattern, or `Object.assign`. Where the source has a fixed layout, each field keeps its type. */
export function copyProperties(
  p: Planner,
  target: Operand,
  source: Operand,
  excluded: Operand[],
  define: boolean,
): Operand {
  function generic(one: Operand): Operand {
    const keys = excluded.map((key) => (key.type.is(Kind.string) ? key : support(p, "toPropertyKey", key)));
    support(
      p,
      hasKeysToName(p, one) ? "copyKnownKeys" : "copyProperties",
      target,
      one,
      keys.length > 0 ? newArray(p, keys) : NOTHING,
      constant(define),
    );
    return NOTHING;
  }
  function fromObject(object: Operand, family: Family): Operand {
    if (isPrimitive(object.type.shapes[0])) return NOTHING;
    const isDescribed = object.type.shapes.some(({ mayBeDescribed }) => mayBeDescribed.read(p.plan));
    const isSimple =
      !isDescribed && family.typedArray === undefined && excluded.every(({ type }) => type.isConstant);
    const order = isSimple && !hasComputedSymbols(p, object) ? fixedOrder(p, object) : undefined;
    if (order === undefined) return generic(object);
    const left = unionOf(excluded.map(({ type }) => type));
    const names = excluded.map(({ type }) => (type.isLiteral ? String(type.literal) : undefined));
    // An object puts integer keys first, as the copy must.
    const strings = Object.keys(Object.fromEntries(order.map((key) => [key, true])));
    for (const key of [...strings, ...wellKnownKeys(p, object)]) {
      const isLeft =
        typeof key === "string" ? names.includes(key) : left.shapes.some((shape) => shape.family.key === key);
      if (!isLeft) copyOne(p, target, object, key, define);
    }
    return NOTHING;
  }
  return p.byFamily(source, fromObject, (other) => p.split(other, Kind.string, generic, () => NOTHING));
}

function copyOne(
  p: Planner,
  target: Operand,
  source: Operand,
  key: AnyKey,
  define: boolean,
  targetKey = key,
): void {
  const store = (value: Operand): Operand => (define ? defineNamed : setNamed)(p, target, targetKey, value);
  findOwn(p, source, key, {
    data: store,
    accessor: (holder, accessor) => store(callGetter(p, holder, accessor, source)),
    missing: () => NOTHING,
  });
}

/** For a key of a source that has no computed keys but numbers. */
export function copyKnownKey(
  p: Planner,
  target: Operand,
  source: Operand,
  key: Operand,
  define: Operand,
): Operand {
  return p.byFamily(source, (object) => {
    const copy = (name: string): Operand => {
      copyOne(p, target, object, name, define.type.has(Kind.true));
      return NOTHING;
    };
    const names = knownKeys(p, object).filter((known) => typeof known === "string");
    function copyNumbered(): Operand {
      const numbered: AnyKey = { kind: "number", value: key };
      copyOne(
        p,
        target,
        object,
        numbered,
        define.type.has(Kind.true),
        target.type.shapes.some(isIndexed) ? { kind: "string", value: key } : numbered,
      );
      return NOTHING;
    }
    return among(p, key, names, copy, copyNumbered);
  });
}
