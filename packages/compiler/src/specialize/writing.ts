import { isGlobalObject } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import type { Template } from "../ir/ir.js";
import { isNumeric, type Key, nameOfKey } from "../ir/keys.js";
import { nodeGlobalType } from "../node-globals.js";
import { refusals } from "../refusals.js";
import { type Family, familyOf, isFunction, isPrimitive, type Shape } from "../types/shapes.js";
import { Kind, UNDEFINED } from "../types/type.js";
import { isStandIn } from "./builtin-members.js";
import { support, typeError } from "./calls.js";
import { writeElement } from "./elements.js";
import { checkNotFrozen, reject, unlessIgnored } from "./frozen.js";
import {
  type AnyKey,
  among,
  amongOrInTable,
  asName,
  byKey,
  byKeyOf,
  byListKey,
  describeKey,
  isComputed,
  keyAsName,
  mayBeKey,
} from "./keys.js";
import type { Outcomes } from "./lookup.js";
import { find, findOwn, knownKeys } from "./lookup.js";
import { NOTHING, type Planner } from "./planner.js";
import { isInternal, isPrivate } from "./reading.js";
import { assignDescribed, expectMissing, mayMeetDescribed, runSetter } from "./setters.js";

function builtinName(template: Template, key: AnyKey): string | undefined {
  const { builtinPath, code, name } = template;
  if (isGlobalObject(template) && (typeof key !== "string" || nodeGlobalType(key) === undefined))
    return undefined;
  const isClass = code?.source.isBuiltin && code.role === "constructor";
  return builtinPath ?? (isClass || template.isBuiltinPrototype ? name : undefined);
}

function ignoresSpecies({ template }: Shape): boolean {
  return template.kind === "array" || (template.kind === "instance" && template.name === "Promise");
}

/** One arm for each family of objects that can be changed. */
export function byWritable(
  p: Planner,
  object: Operand,
  key: AnyKey,
  body: (one: Operand, of: Family) => Operand,
): Operand {
  const complaint = `Cannot change ${p.mention(describeKey(key))} of this value`;
  const fail = (): never => typeError(p, complaint);
  const names = object.type.shapes
    .filter((shape) => !isPrimitive(shape))
    .map(({ template }) => (isInternal(key) ? undefined : builtinName(template, key)));
  // A computed read may give a built-in, such as `constructor`, without the program ever meaning it to.
  if (names.length > 0 && names.every((name) => name !== undefined)) {
    p.refuse(refusals.changedBuiltin(isComputed(key) ? names[0] : `${names[0]}.${nameOfKey(key)}`));
  }
  // In Node, their methods would make their results with it.
  if (key === "constructor" && object.type.is(Kind.shape) && object.type.shapes.every(ignoresSpecies))
    p.refuse(refusals.changedBuiltin("constructor of an array or a promise"));
  function onObject(one: Operand, family: Family): Operand {
    const { template } = family;
    if (template.kind === "buffer" && !isInternal(key) && one.type.shapes.length === names.length)
      p.refuse(refusals.changedBuiltin("ArrayBuffer"));
    const isFixed =
      isPrimitive(one.type.shapes[0]) ||
      template.kind === "buffer" ||
      isStandIn(template) ||
      builtinName(template, key) !== undefined;
    return isFixed && !isInternal(key) ? fail() : body(one, family);
  }
  return p.byFamily(object, onObject, (other) =>
    p.split(other, Kind.nullish, fail, () => reject(p, complaint)),
  );
}

/** One with so many digits that `byListKey` takes it for a name. */
function isLongIndex(key: Key): boolean {
  return typeof key === "string" && /^[1-9]\d{9,}$/.test(key);
}

/** Stores a value, or absent, as an own data property of objects of one family. */
export function put(
  p: Planner,
  object: Operand,
  anyKey: AnyKey,
  value: Operand,
  isPlaceholder = false,
): Operand {
  const key = asName(anyKey);
  const family = familyOf(object);
  if (!isInternal(key) && !isPrivate(key)) checkNotFrozen(p, object);
  if (key === "prototype" && family.template.code?.role === "constructor")
    typeError(p, "Cannot change a class's prototype");
  if (!isComputed(key)) {
    if (family.template.kind === "array" && isLongIndex(key)) p.refuse(refusals.sparseArray);
    if (family.template.accessors?.has(key) && !isPlaceholder) p.refuse(refusals.dynamicAccessor);
    const { operation } = p.site.instruction;
    return p.store(object, key, value, isPlaceholder, operation.op === "set" && operation.isFirstValue);
  }
  family.hasTable = true;
  if (key.kind === "symbol") p.world.symbolsUsedAsKeys.add(key.value.type);
  else family.makeDictionary();
  function inTable(stored: Operand, detail?: string): Operand {
    if (isComputed(key)) for (const { computed } of object.type.shapes) computed[key.kind].add(value.type);
    return value.type.is(Kind.absent)
      ? p.primitive("tableDelete", [object, stored], UNDEFINED, detail)
      : p.primitive("tableSet", [object, stored, value], UNDEFINED, detail);
  }
  const isAccessor = (known: Key): boolean => family.template.accessors?.has(known) === true;
  const candidates = knownKeys(p, object).filter((known) => mayBeKey(key, known));
  function inField(known: string): Operand {
    // Every object that the function makes would seem to inherit from the whole jumble.
    if (known === "prototype" && p.site.caller.root.servesJumbles)
      return typeError(p, "Cannot replace a prototype by a computed key");
    return isAccessor(known)
      ? typeError(p, `Cannot redefine the accessor '${known}'`)
      : p.store(object, known, value);
  }
  return amongOrInTable(
    p,
    key,
    candidates.filter((known) => isAccessor(known) || !family.isEnumerable(known)),
    inField,
    inTable,
  );
}

function accessorKeys(p: Planner, { type }: Operand): Key[] {
  return [
    ...new Set(
      [...p.chains.chainOf(type.shapes)].flatMap(({ template }) => [...(template.accessors?.keys() ?? [])]),
    ),
  ];
}

/** Looks for a setter from `holder` on, and otherwise stores in the receiver. */
function assign(p: Planner, holder: Operand, anyKey: AnyKey, value: Operand, receiver: Operand): Operand {
  const key = asName(anyKey);
  const store = (): Operand =>
    receiver === holder
      ? unlessIgnored(p, holder, () => put(p, holder, key, value))
      : defineNamed(p, receiver, key, value);
  if (holder.type.shapes.some(({ isAliased }) => isAliased.read(p.plan))) p.refuse(refusals.aliasedArguments);
  if ((key === "caller" || key === "arguments") && familyOf(holder).template.code?.role === "function")
    return reject(p, `Cannot set ${describeKey(key)} of a function`);
  if (mayMeetDescribed(p, holder, key)) return assignDescribed(p, holder, key, value, receiver, store);
  const accessors = accessorKeys(p, holder);
  if (isComputed(key)) {
    const candidates = accessors.filter((known) => mayBeKey(key, known));
    if (candidates.length === 0) return store();
    return among(
      p,
      keyAsName(p, key),
      candidates,
      (known) => assign(p, holder, known, value, receiver),
      store,
    );
  }
  const callSetter: Outcomes["accessor"] = (owner, accessor) =>
    runSetter(p, owner, accessor, receiver, key, value);
  const lacksField = (): never =>
    typeError(p, `Cannot write private member ${p.mention(describeKey(key), "of another class")}`);
  if (accessors.includes(key)) {
    expectMissing(holder, key);
    return find(p, holder, key, {
      data: store,
      accessor: callSetter,
      missing: isPrivate(key) ? lacksField : store,
    });
  }
  const mayLack =
    isPrivate(key) && holder.type.shapes.some((shape) => shape.read(p.plan, key).has(Kind.absent));
  return mayLack
    ? findOwn(p, holder, key, { data: store, accessor: callSetter, missing: lacksField })
    : store();
}

/** Handles the elements and the length of a list, and leaves all else to `named`. */
function write(
  p: Planner,
  object: Operand,
  key: AnyKey,
  value: Operand,
  named: (one: Operand, key: AnyKey) => Operand,
): Operand {
  return byWritable(p, object, key, (one, { template, typedArray }) => {
    if (template.kind !== "array" && typedArray === undefined) return named(one, key);
    return byListKey(p, key, {
      number: (index) =>
        unlessIgnored(p, one, () =>
          writeElement(p, one, index, value, () => named(one, { kind: "number", value: index })),
        ),
      length: () =>
        typedArray
          ? named(one, "length")
          : unlessIgnored(p, one, () => support(p, "setArrayLength", one, value)),
      name: (name) =>
        typedArray && typeof name === "string" && isNumeric(name) ? NOTHING : named(one, name),
    });
  });
}

export function setNamed(p: Planner, object: Operand, key: AnyKey, value: Operand): Operand {
  return write(p, object, key, value, (one, name) => assign(p, one, name, value, one));
}

export function setProperty(
  p: Planner,
  object: Operand,
  key: Operand,
  value: Operand,
  receiver?: Operand,
): Operand {
  if (receiver === undefined) return byKeyOf(p, object, key, (one) => setNamed(p, object, one, value));
  return byKey(p, key, (one) => p.byFamily(object, (holder) => assign(p, holder, one, value, receiver)));
}

export function defineNamed(p: Planner, object: Operand, key: AnyKey, value: Operand): Operand {
  return write(p, object, key, value, (one, name) => put(p, one, name, value));
}

/** With no value, this declares a class field or an accessor. */
export function defineProperty(
  p: Planner,
  object: Operand,
  key: Operand,
  value: Operand | undefined,
): Operand {
  // The check of constructors gives a declared field its undefined, where it can be seen.
  const isDeclaration = value === undefined && key.type.isConstant && !object.type.shapes.some(isFunction);
  return byKey(p, key, (one) => {
    if (!isDeclaration || isComputed(one)) return defineNamed(p, object, one, value ?? NOTHING);
    for (const { declared } of object.type.shapes) declared.add(one);
    return p.byFamily(object, (owner) => put(p, owner, one, NOTHING, true));
  });
}
