// The built-ins keep some members behind getters, or in a base class. Reflection shows them as Node has them.

import { isGlobalObject } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import { classHasTrait } from "../builtin-traits.js";
import type { Template } from "../ir/ir.js";
import { internalKey, isPublic, type Key } from "../ir/keys.js";
import { type NodeMember, twinInNode } from "../node-twins.js";
import { refusals } from "../refusals.js";
import { familyOf } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { memberPath, unavailableMethod } from "./builtin-members.js";
import type { Intrinsic } from "./intrinsics.js";
import { type AnyKey, asName, isComputed } from "./keys.js";
import { findOwn, type Outcomes, primitiveArms, prototypeOf } from "./lookup.js";
import { constant, familyArms, type Planner } from "./planner.js";
import { getNamed, PRESENCE } from "./reading.js";

function isGeneratorFunction({ code }: Template): boolean {
  return code?.flavor.includes("Generator") === true;
}

export function isCalleeOfArguments({ type }: Operand, key: AnyKey): boolean {
  return key === "callee" && type.shapes.every(({ keys }) => keys.has(internalKey("$tag")));
}

/** Null where Node has no such member, and undefined where this is no known key of a built-in. */
export function memberInNode(template: Template, key: AnyKey): NodeMember | null | undefined {
  const twin = twinInNode(template);
  if (twin === undefined || isComputed(key) || !isPublic(key) || isGlobalObject(template)) return undefined;
  return twin.own(key) ?? null;
}

/** Refuses if the instruction's object can only be a built-in. Otherwise the program may never mean one. */
function lackingMember(p: Planner, owner: Template, key: Key, outcomes: Outcomes): Operand {
  const { caller, instruction } = p.site;
  const { shapes } = caller.variable(instruction.args[0]).type;
  if (shapes.every(({ template }) => twinInNode(template) || isGeneratorFunction(template)))
    p.refuse(refusals.member(`the descriptor of ${memberPath(owner, key)}`));
  return outcomes.data(unavailableMethod(p), key);
}

/** As `findOwn`. */
export function findShown(p: Planner, object: Operand, anyKey: AnyKey, outcomes: Outcomes): Operand {
  const { template } = familyOf(object);
  const key = asName(anyKey);
  if (key === "prototype" && isGeneratorFunction(template)) return lackingMember(p, template, key, outcomes);
  const member = memberInNode(template, key);
  if (member === undefined || isComputed(key)) return findOwn(p, object, key, outcomes);
  if (member === null) return outcomes.missing(key);
  const lack = (): Operand => lackingMember(p, template, key, outcomes);
  if (p.chains.peekAll(object.type, key)?.is(Kind.absent)) return lack();
  if (member.isData) return outcomes.data(getNamed(p, object, key), key);
  const holder = [...p.chains.chainOf(object.type.shapes)].find((one) => one.template.accessors?.has(key));
  return holder ? findOwn(p, { type: holder.type }, key, outcomes) : lack();
}

/** For objects of one family. */
export function hasShown(p: Planner, object: Operand, key: AnyKey): Operand {
  const { template } = familyOf(object);
  if (key === "prototype" && isGeneratorFunction(template)) return constant(true);
  if (isCalleeOfArguments(object, key)) return constant(true);
  const member = memberInNode(template, asName(key));
  return member === undefined ? findOwn(p, object, key, PRESENCE) : constant(member !== null);
}

function skipHelpers(p: Planner, parent: Operand): Operand {
  if (!parent.type.shapes.some(({ template }) => classHasTrait(template, "isHelperClass"))) return parent;
  return p.byFamily(
    parent,
    (one, { template }) =>
      classHasTrait(template, "isHelperClass") ? skipHelpers(p, prototypeOf(p, one)) : one,
    (other) => other,
  );
}

function anyPrototypeOf(p: Planner, value: Operand): Operand {
  return p.choose(value, [
    ...primitiveArms(p, value.type, (_, prototype) => prototype),
    ...familyArms(value.type, (object) => prototypeOf(p, object)),
  ]);
}

export const reflectionIntrinsics: Record<string, Intrinsic> = {
  prototypeOf: anyPrototypeOf,
  shownPrototypeOf: (p, value) => skipHelpers(p, anyPrototypeOf(p, value)),
};
