import type { Operand } from "../analysis/steps.js";
import { internalKey } from "../ir/keys.js";
import { attributeKey, isDescribed } from "../types/described.js";
import { familyOf, isFunction, isIndexed } from "../types/shapes.js";
import { ofKinds } from "../types/tests.js";
import { ABSENT, Kind } from "../types/type.js";
import { call, support } from "./calls.js";
import { deleteElement, findElement } from "./elements.js";
import { reject, unlessIgnored } from "./frozen.js";
import { type AnyKey, byKey, byListKey, describeKey, isComputed } from "./keys.js";
import { findOwn } from "./lookup.js";
import { isIn } from "./operators.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { getNamed, PRESENCE } from "./reading.js";
import { byWritable, put } from "./writing.js";

const DELETE_HOOK = internalKey("$deleteHidden");

const nothing = (): Operand => NOTHING;

function cannotDelete(p: Planner, key: AnyKey): () => Operand {
  return () => reject(p, `Cannot delete ${describeKey(key)}`);
}

function fromString(p: Planner, text: Operand, key: AnyKey): Operand {
  const fail = cannotDelete(p, key);
  return byListKey(p, key, {
    number: (index) => findElement(p, text, index, fail, nothing, nothing),
    length: fail,
    name: nothing,
  });
}

/** Asks a built-in class to forget a property that it keeps behind an accessor. Gives false if it cannot. */
function deleteHidden(p: Planner, object: Operand, key: AnyKey): Operand {
  const isName = isComputed(key) ? key.kind === "string" : typeof key === "string";
  if (!isName || p.chains.peekAll(object.type, DELETE_HOOK)?.is(Kind.absent)) return constant(true);
  const name = isComputed(key) ? key.value : constant(key as string);
  return p.split(
    getNamed(p, object, DELETE_HOOK),
    Kind.undefined,
    () => constant(true),
    (hook) => call(p, hook, object, [name], "delete"),
  );
}

/** For objects of one family. */
function fromObject(p: Planner, object: Operand, key: AnyKey): Operand {
  function named(name: AnyKey): Operand {
    const remove = (): Operand => unlessIgnored(p, object, () => put(p, object, name, { type: ABSENT }));
    if (object.type.shapes.some(({ mayBeDescribed }) => mayBeDescribed.read(p.plan))) {
      function ifConfigurable(property: Operand): Operand {
        if (!isDescribed(property.type.shapes[0])) return remove();
        return p.when(p.load(property, attributeKey("configurable")), remove, cannotDelete(p, key));
      }
      return findOwn(p, object, name, {
        data: remove,
        described: ifConfigurable,
        accessor: ifConfigurable,
        missing: nothing,
      });
    }
    if (name === "prototype" && familyOf(object).template.instances && isFunction(object.type.shapes[0]))
      return cannotDelete(p, key)();
    // Even a frozen object lets a key be deleted that it lacks.
    const mayBeFrozen = object.type.shapes.some((shape) => shape.mayBeFrozen.read(p.plan));
    return mayBeFrozen ? p.when(findOwn(p, object, name, PRESENCE), remove, nothing) : remove();
  }
  if (isFunction(object.type.shapes[0])) {
    if (key === "name" || key === "length") support(p, "deleteFunctionKey", object, constant(key));
    else if (isComputed(key) && key.kind === "string") support(p, "deleteFunctionKey", object, key.value);
  }
  if (!isIndexed(object.type.shapes[0]))
    return p.when(deleteHidden(p, object, key), () => named(key), cannotDelete(p, key));
  const fail = cannotDelete(p, key);
  if (familyOf(object).typedArray) {
    return byListKey(p, key, {
      number: (index) => findElement(p, object, index, fail, nothing, nothing),
      length: nothing,
      name: named,
    });
  }
  return byListKey(p, key, {
    number: (value) =>
      unlessIgnored(p, object, () => deleteElement(p, object, value, () => named({ kind: "number", value }))),
    length: fail,
    name: named,
  });
}

export function deleteProperty(p: Planner, object: Operand, anyKey: Operand): Operand {
  const { type } = object;
  const outcome = byKey(p, anyKey, (key) =>
    p.choose(object, [
      [type.only(Kind.boolean | Kind.number), nothing],
      [type.only(Kind.string), (text) => fromString(p, text, key)],
      [
        type.only(Kind.nullish | Kind.shape),
        (other) => byWritable(p, other, key, (one) => fromObject(p, one, key)),
      ],
    ]),
  );
  return isIn(p, outcome, ofKinds(Kind.undefined));
}
