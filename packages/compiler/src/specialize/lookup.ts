import { canInherit, mayHoldLink, primitiveClasses } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import type { Accessor } from "../ir/ir.js";
import { type Key, PROTOTYPE_LINK } from "../ir/keys.js";
import { ACCESSOR_PROPERTY, DESCRIBED_ACCESSOR, DESCRIBED_VALUE, isDescribed } from "../types/described.js";
import type { Family } from "../types/shapes.js";
import { familyOf } from "../types/shapes.js";
import { ABSENT, BOOLEAN, Kind, NEVER, type Type } from "../types/type.js";
import {
  callsBuiltinByKey,
  defaultHasInstance,
  isStrayBuiltin,
  lacksMemberOfNode,
  rejectMissingModule,
  unavailableMethod,
  wellKnownSymbolOf,
} from "./builtin-members.js";
import { support } from "./calls.js";
import { builtinInGlobalObject } from "./global-object.js";
import {
  type AnyKey,
  among,
  amongOrInTable,
  asName,
  type ComputedKey,
  isComputed,
  keyAsName,
  mayBeKey,
} from "./keys.js";
import { hasManyParents } from "./outlining.js";
import { type Arm, constant, familyArms, type Planner } from "./planner.js";

// The search for a named property. It is unrolled along the prototype chain, so most of it folds away.

export interface Outcomes {
  /** The key is given where it is known, and the property an own field. */
  data(value: Operand, field?: Key): Operand;
  /** For a data property with attributes, in place of `data`. It gets what holds them. */
  described?(property: Operand): Operand;
  accessor(holder: Operand, accessor: Accessor, key: Key): Operand;
  /** A computed key may have become known on the way. */
  missing(key: AnyKey): Operand;
  /** Leaves the rest of the search to a shared function, where there are many prototypes to try. */
  inParents?(parents: Operand, key: Operand): Operand;
}

/** A literal with more keys than this is searched in a table, and not key by key. */
const MAX_COMPARED_KEYS = 48;

/** How far a search is unrolled along a chain in which a family stands twice. */
const MAX_UNROLLED = 6;
/** Generators that are compiled to ES5 do read these by a computed key. */
const ITERATOR_METHODS = ["next", "return", "throw"];

/**
 * Whether the types of a chain may form a cycle, as those of mixins do, so that the search must go on in a loop.
 * `passed` are the objects that it has been through, each of one family.
 */
export function needsLoop(passed: Operand[], object: Operand): boolean {
  if (passed.length === 0) return false;
  const { shapes } = object.type;
  const relatives = passed.filter((other) => familyOf(other) === familyOf(object));
  const isSame = ({ type }: Operand): boolean =>
    type.shapes.length === shapes.length && type.shapes.every((shape, n) => shape === shapes[n]);
  return relatives.some(isSame) || (relatives.length > 0 && passed.length >= MAX_UNROLLED);
}

/** For objects of one family. */
export function prototypeOf(p: Planner, object: Operand): Operand {
  if (familyOf(object).startsWith(PROTOTYPE_LINK)) return p.load(object, PROTOTYPE_LINK);
  const native = (): Operand => p.known(p.chains.nativePrototypeOf(object.type.shapes[0]));
  if (!mayHoldLink(object.type.shapes[0])) return native();
  return p.split(p.load(object, PROTOTYPE_LINK), Kind.absent, native, (parent) => parent);
}

/** One arm for each of booleans, numbers and strings, with the prototype that serves it. */
export function primitiveArms(
  p: Planner,
  type: Type,
  body: (value: Operand, prototype: Operand) => Operand,
): Arm[] {
  return primitiveClasses.map(([kinds, name]) => [
    type.only(kinds),
    (value) => body(value, p.known(p.world.builtinPrototype(p.plan, name))),
  ]);
}

/** The keys that any of the objects may have, but for those stored under computed keys. */
export function knownKeys(p: Planner, object: Operand): Key[] {
  const family = familyOf(object);
  family.keysChanged.watch(p.plan);
  const written = object.type.shapes.flatMap(({ keys }) => [...keys]);
  return [...new Set([...written, ...(family.template.accessors?.keys() ?? [])])];
}

/** Sorts what a field or a table holds under a key. */
function unpack(p: Planner, held: Operand, key: AnyKey, outcomes: Outcomes): Operand {
  const known = isComputed(key) ? undefined : key;
  if (!held.type.has(Kind.absent) && !held.type.shapes.some(isDescribed)) return outcomes.data(held, known);
  if (held.type.kinds === Kind.absent) return outcomes.missing(key);
  const plain = held.type.without(Kind.absent).filterShapes((shape) => !isDescribed(shape));
  function onDescribed(property: Operand, { template }: Family): Operand {
    if (template === ACCESSOR_PROPERTY) return outcomes.accessor(property, DESCRIBED_ACCESSOR, known ?? "");
    return outcomes.described?.(property) ?? outcomes.data(p.load(property, DESCRIBED_VALUE));
  }
  return p.choose(held, [
    [held.type.only(Kind.absent), () => outcomes.missing(key)],
    [plain, (value) => outcomes.data(value, known)],
    ...familyArms(held.type.filterShapes(isDescribed), onDescribed),
  ]);
}

/** For objects of one family. */
export function findOwn(p: Planner, object: Operand, anyKey: AnyKey, outcomes: Outcomes): Operand {
  rejectMissingModule(p, object);
  const key = asName(anyKey);
  const builtin =
    builtinInGlobalObject(p, object, key) ??
    wellKnownSymbolOf(p, object, key) ??
    defaultHasInstance(p, object, key);
  if (builtin) return outcomes.data(builtin);
  if (isComputed(key))
    return (isStrayBuiltin(p, object) ? findInBuiltin : findComputed)(p, object, key, outcomes);
  const accessor = familyOf(object).template.accessors?.get(key);
  if (accessor) return outcomes.accessor(object, accessor, key);

  // Until its constructor has been checked, an instance is taken to lack what its class has.
  const isUnexplored = object.type.shapes.every((shape) => shape.read(p.plan, key).isEmpty);
  if (isUnexplored && !p.chains.peek(object.type.shapes[0], key)?.is(Kind.absent))
    return outcomes.missing(key);
  return unpack(p, p.load(object, key), key, outcomes);
}

function tableContents(p: Planner, object: Operand, key: ComputedKey, keys: string[]): Type {
  let type = NEVER;
  for (const shape of object.type.shapes) {
    const { string, number, symbol } = shape.computed;
    for (const cell of key.kind === "symbol" ? [symbol] : [string, number])
      type = type.union(cell.read(p.plan));
    for (const known of keys) if (shape.keys.has(known)) type = type.union(shape.cell(known).read(p.plan));
  }
  return type.union(ABSENT);
}

function findComputed(p: Planner, object: Operand, key: ComputedKey, outcomes: Outcomes): Operand {
  const family = familyOf(object);
  family.isDictionary.watch(p.plan);
  if (key.kind === "string" && family.template.prototype && !p.inBuiltin) family.needsPrototype.set();
  const candidates = knownKeys(p, object).filter((known) => mayBeKey(key, known));
  if (candidates.length > MAX_COMPARED_KEYS && family.template.keyOrder?.length) family.makeDictionary();
  const isInTable = (known: string): boolean =>
    family.isInTable(known) && !family.template.accessors?.has(known);
  const fixed = candidates.filter((known) => !isInTable(known));
  const contents = tableContents(p, object, key, candidates.filter(isInTable));
  if (fixed.length === 0 && contents.is(Kind.absent)) return outcomes.missing(key);

  const match = (known: string): Operand => findOwn(p, object, known, outcomes);
  // A table lists an accessor only to keep its place, so those are tried first.
  return amongOrInTable(p, key, fixed, match, (sought, detail) =>
    unpack(p, p.primitive("tableGet", [object, sought], contents, detail), key, outcomes),
  );
}

/** For objects of one family. */
export function find(
  p: Planner,
  object: Operand,
  key: AnyKey,
  outcomes: Outcomes,
  passed: Operand[] = [],
): Operand {
  function giveUp(missed: AnyKey, chain: Family[]): Operand {
    const isLacking = !isComputed(missed) && lacksMemberOfNode(p, chain, missed);
    return isLacking ? outcomes.data(unavailableMethod(p)) : outcomes.missing(missed);
  }
  function inOwn(holder: Operand, missing: Outcomes["missing"]): Operand {
    const family = familyOf(holder);
    const { data, described, accessor } = outcomes;
    const skipsMethods =
      isComputed(asName(key)) && family.template.isBuiltinPrototype && !callsBuiltinByKey(p, family);
    return (skipsMethods ? findInBuiltin : findOwn)(p, holder, key, { data, described, accessor, missing });
  }
  function inParent(missed: AnyKey): Operand {
    const chain = [...passed, object];
    const atEnd = (): Operand => giveUp(missed, chain.map(familyOf));
    if (!isComputed(missed) && !canInherit(missed)) return atEnd();
    return findInParents(p, object, missed, outcomes, chain, atEnd);
  }
  if (!needsLoop(passed, object)) return inOwn(object, inParent);

  const name = isComputed(key) ? keyAsName(p, key) : { type: p.world.typeOfKey(key) };
  const chain = [...p.chains.chainOf(object.type.shapes)];
  const isBuiltIn = chain.some(
    (shape) =>
      shape.template.isBuiltinPrototype && !isComputed(key) && !p.chains.peek(shape, key)?.is(Kind.absent),
  );
  const families = isBuiltIn
    ? [familyOf(object)]
    : [...passed.map(familyOf), ...chain.map(({ family }) => family)];
  const holder = support(p, "holderOf", object, name);
  return p.byFamily(
    holder,
    (one) => inOwn(one, () => p.stop()),
    () => giveUp(asName(key), families),
  );
}

export function findInParents(
  p: Planner,
  object: Operand,
  key: AnyKey,
  outcomes: Outcomes,
  passed: Operand[],
  atEnd: () => Operand,
): Operand {
  const parents = prototypeOf(p, object);
  const { inParents } = outcomes;
  if (inParents === undefined || !hasManyParents(p, parents))
    return p.byFamily(parents, (one) => find(p, one, key, outcomes, passed), atEnd);
  const name = isComputed(key) ? key.value : { type: p.world.typeOfKey(key) };
  return p.split(parents, Kind.shape, (some) => inParents(some, name), atEnd);
}

/**
 * Any computed read may hit an inherited method, and no program means it to. With the real methods in its
 * result, a loop that copies properties would compile the whole library, so one stand-in serves for all.
 */
function findInBuiltin(p: Planner, prototype: Operand, key: AnyKey, outcomes: Outcomes): Operand {
  const computed = key as ComputedKey;
  const { accessors } = familyOf(prototype).template;
  const names = knownKeys(p, prototype).filter((known) => mayBeKey(computed, known));
  if (names.length === 0) return outcomes.missing(key);
  const methods = constant(names.map((name) => `${name} `).join(""));
  const match = (name: string): Operand => findOwn(p, prototype, name, outcomes);
  const text = keyAsName(p, computed);
  return among(
    p,
    text,
    names.filter((name) => accessors?.has(name) || ITERATOR_METHODS.includes(name)),
    match,
    () =>
      p.when(
        p.primitive("isListed", [text, methods], BOOLEAN),
        () => outcomes.data(unavailableMethod(p)),
        () => outcomes.missing(key),
      ),
  );
}
