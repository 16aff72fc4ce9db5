import { isIndexed } from "../types/shapes.js";
import { ABSENT, Kind } from "../types/type.js";
import { typeError } from "./calls.js";
import { deleteElement, findElement } from "./elements.js";
import { type AnyKey, byKey, byListKey, describeKey } from "./keys.js";
import { findOwn } from "./lookup.js";
import { constant, familyOf, NOTHING, type Planner } from "./planner.js";
import { PRESENCE } from "./reading.js";
import type { Operand } from "./steps.js";
import { byWritable, put } from "./writing.js";

const nothing = (): Operand => NOTHING;

function cannotDelete(p: Planner, key: AnyKey): () => never {
  return () => typeError(p, `Cannot delete ${describeKey(key)}`);
}

function fromString(p: Planner, text: Operand, key: AnyKey): Operand {
  const fail = cannotDelete(p, key);
  return byListKey(p, key, {
    number: (index) => findElement(p, text, index, fail, nothing, nothing),
    length: fail,
    name: nothing,
  });
}

/** For objects of one family. */
function fromObject(p: Planner, object: Operand, key: AnyKey): Operand {
  function named(name: AnyKey): Operand {
    const remove = (): Operand => put(p, object, name, { type: ABSENT });
    // Even a frozen object lets a key be deleted that it lacks.
    const mayBeFrozen = object.type.shapes.some((shape) => shape.mayBeFrozen.read(p.plan));
    return mayBeFrozen ? p.when(findOwn(p, object, name, PRESENCE), remove, nothing) : remove();
  }
  if (!isIndexed(object.type.shapes[0])) return named(key);
  const fail = cannotDelete(p, key);
  if (familyOf(object).typedArray) {
    return byListKey(p, key, {
      number: (index) => findElement(p, object, index, fail, nothing, nothing),
      length: nothing,
      name: named,
    });
  }
  return byListKey(p, key, {
    number: (value) => deleteElement(p, object, value, () => named({ kind: "number", value })),
    length: fail,
    name: named,
  });
}

export function deleteProperty(p: Planner, object: Operand, anyKey: Operand): Operand {
  const { type } = object;
  byKey(p, anyKey, (key) =>
    p.choose(object, [
      [type.only(Kind.boolean | Kind.number), nothing],
      [type.only(Kind.string), (text) => fromString(p, text, key)],
      [
        type.only(Kind.nullish | Kind.shape),
        (other) => byWritable(p, other, key, (one) => fromObject(p, one, key)),
      ],
    ]),
  );
  return constant(true);
}
