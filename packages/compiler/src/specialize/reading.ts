import type { Operand } from "../analysis/steps.js";
import type { Accessor } from "../ir/ir.js";
import { internalKey, type Key, nameOfKey } from "../ir/keys.js";
import { isDescribed } from "../types/described.js";
import { type Family, familyOf, isPrimitive } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { lengthOf } from "./arrays.js";
import { callDefinedGetter } from "./by-key.js";
import { call, typeError } from "./calls.js";
import { findElement } from "./elements.js";
import { type AnyKey, byKey, byKeyOf, byListKey, describeKey, isComputed } from "./keys.js";
import { find, type Outcomes, primitiveArms } from "./lookup.js";
import { outlineInParent } from "./outlining.js";
import { constant, familyArms, NOTHING, type Planner } from "./planner.js";

export function isPrivate(key: AnyKey): boolean {
  return typeof key !== "string" && key.kind === "private";
}

export function callGetter(p: Planner, holder: Operand, { getter }: Accessor, receiver: Operand): Operand {
  if (getter === undefined) return NOTHING;
  return p.split(
    p.load(holder, getter),
    Kind.undefined,
    () => NOTHING,
    (one) =>
      isDescribed(holder.type.shapes[0])
        ? callDefinedGetter(p, one, receiver)
        : call(p, one, receiver, [], "getter"),
  );
}

/** Looks among the elements and the length of a list, and then among the named properties from `holder` on. */
function findInList(p: Planner, list: Operand, holder: Operand, key: AnyKey, outcomes: Outcomes): Operand {
  const isTyped = list.type.shapes[0]?.family.typedArray !== undefined;
  const named = (name: AnyKey): Operand => find(p, holder, name, outcomes);
  const missing = (): Operand => outcomes.missing(key);
  return byListKey(p, key, {
    number(value) {
      const other = isTyped ? missing : (): Operand => named({ kind: "number", value });
      return findElement(p, list, value, outcomes.data, missing, other);
    },
    length: () => (isTyped ? named("length") : outcomes.data(lengthOf(p, list))),
    name: named,
  });
}

function findInObject(p: Planner, object: Operand, family: Family, key: AnyKey, outcomes: Outcomes): Operand {
  const isList = family.template.kind === "array" || family.typedArray !== undefined;
  return isList ? findInList(p, object, object, key, outcomes) : find(p, object, key, outcomes);
}

export function getNamed(p: Planner, object: Operand, key: AnyKey, receiver?: Operand): Operand {
  function missing(): Operand {
    return isPrivate(key)
      ? typeError(p, `Cannot read private member ${p.mention(describeKey(key), "of another class")}`)
      : NOTHING;
  }
  function outcomesFor(subject: Operand): Outcomes {
    return {
      data: (value) => value,
      accessor: (holder, accessor) =>
        accessor.getter ? callGetter(p, holder, accessor, receiver ?? subject) : missing(),
      missing,
      inParents: isPrivate(key)
        ? undefined
        : (parents, name) => outlineInParent(p, "get", [parents, name, receiver ?? subject]),
    };
  }
  function onPrimitive(value: Operand, prototype: Operand): Operand {
    if (value.type.has(Kind.string)) return findInList(p, value, prototype, key, outcomesFor(value));
    return find(p, prototype, key, outcomesFor(value));
  }
  const onObject = (one: Operand, family: Family): Operand =>
    findInObject(p, one, family, key, outcomesFor(one));
  if (object.type.is(Kind.shape)) return p.byFamily(object, onObject);
  return p.choose(object, [
    [
      object.type.only(Kind.nullish),
      () => typeError(p, `Cannot read ${p.mention(describeKey(key))} of null or undefined`),
    ],
    ...primitiveArms(p, object.type, onPrimitive),
    ...familyArms(object.type, onObject),
  ]);
}

export function getProperty(p: Planner, object: Operand, key: Operand, receiver?: Operand): Operand {
  return byKeyOf(p, object, key, (one) => getNamed(p, object, one, receiver));
}

export const PRESENCE: Outcomes = {
  data: () => constant(true),
  accessor: () => constant(true),
  missing: () => constant(false),
};

/** A built-in's accessor may stand for an own property that is not always there. */
function presenceIn(p: Planner, object: Operand): Outcomes {
  function accessor(holder: Operand, _: Accessor, key: Key): Operand {
    const test = internalKey(`$has_${nameOfKey(key)}`);
    return familyOf(holder).template.accessors?.has(test) ? getNamed(p, object, test) : constant(true);
  }
  return { ...PRESENCE, accessor, inParents: (parents, name) => outlineInParent(p, "has", [parents, name]) };
}

export function hasProperty(p: Planner, object: Operand, key: Operand): Operand {
  const noObject = (): never => typeError(p, "Cannot use 'in' operator on a value that is no object");
  return byKey(p, key, (one) =>
    p.byFamily(
      object,
      (found, family) =>
        isPrimitive(found.type.shapes[0])
          ? noObject()
          : findInObject(p, found, family, one, presenceIn(p, found)),
      noObject,
    ),
  );
}

export function isInternal(key: AnyKey): key is Key {
  return !isComputed(key) && typeof key !== "string" && key.kind === "internal";
}
