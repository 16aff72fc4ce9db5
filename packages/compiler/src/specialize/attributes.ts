// The intrinsics behind property descriptors.

import { runsOnce } from "../analysis/once.js";
import type { Operand } from "../analysis/steps.js";
import type { Accessor, Template } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import { isPublic } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import type { Attribute } from "../types/described.js";
import { ACCESSOR_PROPERTY, attributeKey, DATA_PROPERTY } from "../types/described.js";
import { type Family, familyOf, isIndexed, type Shape } from "../types/shapes.js";
import { predicates, whereIn } from "../types/tests.js";
import { Kind } from "../types/type.js";
import { newArray } from "./arrays.js";
import { isPlainObject } from "./builtin-members.js";
import { typeError } from "./calls.js";
import { allocate } from "./instruction.js";
import type { Intrinsic } from "./intrinsics.js";
import type { AnyKey } from "./keys.js";
import { byKey, byListKey, isComputed } from "./keys.js";
import type { Outcomes } from "./lookup.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { findShown, isCalleeOfArguments, memberInNode } from "./reflection.js";
import { byWritable, put } from "./writing.js";

const no = (): Operand => constant(false);

function inOwn(p: Planner, value: Operand, key: Operand, outcomesFor: (family: Family) => Outcomes): Operand {
  const objects = p.assume(value, whereIn(value.type, predicates.isObject, true));
  return byKey(p, key, (one) =>
    p.byFamily(objects, (object, family) => findShown(p, object, one, outcomesFor(family))),
  );
}

function isAttributeSet(family: Family, key: Key, name: Attribute): boolean {
  const { template } = family;
  const member = memberInNode(template, key);
  if (member) return member[name] === true;
  if (family.isEnumerable(key)) return true;
  if (name === "enumerable") return false;
  if (key === "prototype" && template.code) return name === "writable" && template.prototype !== undefined;
  return true;
}

function hasAttribute(p: Planner, object: Operand, key: Operand, which: Operand): Operand {
  const name = which.type.strings[0] as Attribute;
  const stored = (property: Operand): Operand => p.load(property, attributeKey(name));
  return inOwn(p, object, key, (family) => ({
    data: (_, field) => constant(field === undefined || isAttributeSet(family, field, name)),
    described: stored,
    accessor(holder, _, known) {
      if (name === "writable") return no();
      if (familyOf(holder).template === ACCESSOR_PROPERTY) return stored(holder);
      const member = memberInNode(family.template, known);
      return constant(member?.[name] ?? (name === "configurable" || isListedAccessor(family, known)));
    },
    missing: no,
  }));
}

function isListedAccessor({ template }: Family, key: Key): boolean {
  return template.fields.some(({ holdsPlaceOf }) => holdsPlaceOf === key) || template.completedLater === true;
}

function accessorPart(part: keyof Accessor): Intrinsic {
  return (p, object, key) =>
    inOwn(p, object, key, () => ({
      data: () => NOTHING,
      accessor: (holder, { [part]: slot }) => (slot ? p.load(holder, slot) : NOTHING),
      missing: () => NOTHING,
    }));
}

function isAccessor(p: Planner, object: Operand, key: Operand): Operand {
  if (key.type.isLiteral && isCalleeOfArguments(object, String(key.type.literal)))
    p.refuse(refusals.argumentsCallee);
  return inOwn(p, object, key, () => ({ data: no, accessor: () => constant(true), missing: no }));
}

function definer(template: Template): Intrinsic {
  return (p, value, key, ...fields) => {
    const object = p.assume(value, whereIn(value.type, predicates.isObject, true));
    for (const { mayBeDescribed } of object.type.shapes) mayBeDescribed.set();
    const property = allocate(p, template, runsOnce(p.site), fields);
    return byKey(p, key, (name) =>
      byWritable(p, object, name, (one) => {
        const define = (named: AnyKey): Operand => put(p, one, named, property);
        if (!isIndexed(one.type.shapes[0])) return define(name);
        const isMeant = !isComputed(name) || name.kind === "number";
        const fail = (): never =>
          isMeant ? p.refuse(refusals.describedElement) : typeError(p, refusals.describedElement.reason);
        return byListKey(p, name, { number: fail, length: fail, name: define });
      }),
    );
  };
}

/** Among plain objects, a built-in class is what a read by a computed key seems to find as their `constructor`. */
function rejectListedBuiltin(
  p: Planner,
  { builtinPath, isBuiltinPrototype, name, code }: Template,
  listed: Operand,
): void {
  if (builtinPath === undefined && !isBuiltinPrototype) return;
  const refusal = refusals.member(`a list of the members of ${builtinPath ?? name}`);
  if (code !== undefined && listed.type.shapes.some(isPlainObject)) typeError(p, refusal.reason);
  p.refuse(refusal);
}

/** The keys that a class or a function has from the start and does not enumerate, in order. */
function fixedHiddenKeys(template: Template): Key[] {
  const accessors = [...(template.accessors ?? [])];
  const keys = template.fields
    .filter(({ enumerable, holdsPlaceOf }) => !enumerable && holdsPlaceOf === undefined)
    .map(
      ({ key }) => accessors.find(([, { getter, setter }]) => key === getter || key === setter)?.[0] ?? key,
    );
  const leading = keys.filter((key) => key === (template.code ? "prototype" : "constructor"));
  const ofSloppy = template.prototype && template.code?.isSloppy ? ["arguments", "caller"] : [];
  return [
    ...new Set([...(template.code ? ["length", "name"] : []), ...ofSloppy, ...leading, ...keys]),
  ].filter(isPublic);
}

export const attributeIntrinsics: Record<string, Intrinsic> = {
  hasAttribute,
  isAccessor,
  dataOf: (p, object, key) =>
    inOwn(p, object, key, () => ({
      data: (value) => value,
      accessor: () => NOTHING,
      missing: () => NOTHING,
    })),
  isAlwaysHidden: (p, object, key) =>
    inOwn(p, object, key, (family) => ({
      data: (_, field) => constant(field !== undefined && !family.isEnumerable(field)),
      accessor: no,
      missing: no,
    })),
  getterOf: accessorPart("getter"),
  setterOf: accessorPart("setter"),
  defineData: definer(DATA_PROPERTY),
  defineAccessor: definer(ACCESSOR_PROPERTY),
  mayOverride(p, { type }, key) {
    const [name] = key.type.strings;
    const parents = type.shapes.flatMap((shape) => p.chains.prototypeOf(shape).shapes);
    const mayHave = (shape: Shape): boolean =>
      shape.template.accessors?.has(name) || !shape.read(p.plan, name).without(Kind.absent).isEmpty;
    return constant(
      [...p.chains.chainOf(parents)].some((one) => !one.template.isBuiltinPrototype && mayHave(one)),
    );
  },
  mayBeDescribed: (p, { type }) => constant(type.shapes.some((shape) => shape.mayBeDescribed.read(p.plan))),
  hiddenKeys: (p, value) =>
    p.byFamily(p.assume(value, value.type.only(Kind.shape)), (_, { template }) => {
      rejectListedBuiltin(p, template, value);
      const keys = fixedHiddenKeys(template).map((key) => ({ type: p.world.typeOfKey(key) }));
      return newArray(p, keys);
    }),
};
