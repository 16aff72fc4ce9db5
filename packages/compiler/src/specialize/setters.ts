// Assignment to a property that is not plain.

import type { Operand } from "../analysis/steps.js";
import type { Accessor } from "../ir/ir.js";
import { attributeKey, DESCRIBED_VALUE, isDescribed } from "../types/described.js";
import type { Shape } from "../types/shapes.js";
import { ABSENT, Kind } from "../types/type.js";
import { checkNotFrozen, reject, unlessIgnored } from "./frozen.js";
import type { AnyKey } from "./keys.js";
import { describeKey, isComputed } from "./keys.js";
import type { Outcomes } from "./lookup.js";
import { findInParents, findOwn } from "./lookup.js";
import { callAccessor, outlineInParent } from "./outlining.js";
import type { Planner } from "./planner.js";
import { NOTHING } from "./planner.js";
import { isPrivate } from "./reading.js";

export function runSetter(
  p: Planner,
  owner: Operand,
  { setter }: Accessor,
  receiver: Operand,
  key: AnyKey,
  value: Operand,
): Operand {
  const fail = (): Operand => reject(p, `Cannot set ${describeKey(key)}, which has only a getter`);
  if (setter === undefined) return fail();
  return p.split(p.load(owner, setter), Kind.undefined, fail, (one) => {
    callAccessor(p, one, receiver, [value]);
    return NOTHING;
  });
}

/** Whether the objects, or those that they inherit from, may have such a property with attributes. */
export function mayMeetDescribed(p: Planner, { type }: Operand, key: AnyKey): boolean {
  function holdsOne(shape: Shape): boolean {
    if (!shape.mayBeDescribed.read(p.plan)) return false;
    return isComputed(key) || shape.read(p.plan, key).shapes.some(isDescribed);
  }
  return [...p.chains.chainOf(type.shapes)].some(holdsOne);
}

/** For objects of one family. `store` makes a plain property in the receiver. */
export function assignDescribed(
  p: Planner,
  holder: Operand,
  key: AnyKey,
  value: Operand,
  receiver: Operand,
  store: () => Operand,
): Operand {
  function ifWritable(property: Operand, write: () => Operand): Operand {
    const fail = (): Operand => reject(p, `Cannot assign to the read-only ${describeKey(key)}`);
    return p.when(p.load(property, attributeKey("writable")), write, fail);
  }
  function update(property: Operand): Operand {
    if (receiver !== holder) return store();
    return unlessIgnored(p, holder, () => {
      checkNotFrozen(p, holder);
      return p.store(property, DESCRIBED_VALUE, value);
    });
  }
  expectMissing(holder, key);
  const inherited: Outcomes = {
    data: store,
    described: (property) => ifWritable(property, store),
    accessor: (owner, accessor) => runSetter(p, owner, accessor, receiver, key, value),
    missing: store,
    inParents: (parents, name) => outlineInParent(p, "set", [parents, name, value, receiver]),
  };
  return findOwn(p, holder, key, {
    ...inherited,
    described: (property) => ifWritable(property, () => update(property)),
    missing: (missed) => findInParents(p, holder, missed, inherited, [], store),
  });
}

/** An assignment that looks for a setter first cannot assume that its constructor has made the field already. */
export function expectMissing({ type }: Operand, key: AnyKey): void {
  if (isComputed(key) || isPrivate(key)) return;
  for (const shape of type.shapes) if (shape.template.kind === "instance") shape.cell(key).add(ABSENT);
}
