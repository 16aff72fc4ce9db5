// Calls that the analysis copies for each key of an object, so that each property keeps its own type.

import type { Operand } from "../analysis/steps.js";
import type { IrFunction } from "../ir/ir.js";
import { memoize } from "../memoize.js";
import { familyOf, isIndexed, type Shape } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { invoke, support, typeError } from "./calls.js";
import { fixedOrder } from "./enumeration.js";
import { among } from "./keys.js";
import { callAccessor } from "./outlining.js";
import type { Planner } from "./planner.js";
import { constant, NOTHING } from "./planner.js";

const MAX_KEYS = 16;
/** What a package exports or mixes in as it loads is worth more copies. */
const MAX_KEYS_AT_START = 400;

const copiesByKey = new WeakMap<IrFunction, (key: string) => IrFunction>();

/** The analysis takes it for another function, and so keeps apart what it does with each key. */
function copyForKey(code: IrFunction, key: string): IrFunction {
  const copies = copiesByKey.get(code) ?? memoize(() => ({ ...code, isForKey: true }));
  copiesByKey.set(code, copies);
  return copies(key);
}

export function forEachKey(p: Planner, value: Operand, visit: Operand, context: Operand): Operand {
  const code = familyOf(visit).template.code as IrFunction;
  return p.byFamily(value, (object) => {
    const isDescribed = object.type.shapes.some(({ mayBeDescribed }) => mayBeDescribed.read(p.plan));
    const order = isDescribed ? undefined : fixedOrder(p, object);
    if (order === undefined) return support(p, "visitKeys", object, visit, context);
    for (const key of order)
      invoke(p, copyForKey(code, key), visit, NOTHING, [context, constant(key), object]);
    return NOTHING;
  });
}

/** Undefined if the objects may list keys that are not known while compiling. */
function keysToList(p: Planner, { type }: Operand): string[] | undefined {
  if (type.has(Kind.string)) return undefined;
  const keys = new Set<string>();
  for (const shape of p.chains.chainOf(type.shapes)) {
    const { template, family, computed } = shape;
    const isBuiltin = template.builtinPath !== undefined || template.isBuiltinPrototype;
    if (isBuiltin && type.shapes.includes(shape)) return undefined;
    if (isBuiltin) continue;
    if (isIndexed(shape) || [computed.string, computed.number].some((cell) => !cell.read(p.plan).isEmpty))
      return undefined;
    family.keysChanged.watch(p.plan);
    const all = [...shape.keys, ...(template.accessors?.keys() ?? [])];
    for (const key of all) if (typeof key === "string" && family.isEnumerable(key)) keys.add(key);
  }
  return [...keys];
}

export function withKey(
  p: Planner,
  source: Operand,
  key: Operand,
  body: Operand,
  listsAll: Operand,
): Operand {
  const code = familyOf(body).template.code as IrFunction;
  const limit = p.plan.instance.root.code.startUp ? MAX_KEYS_AT_START : MAX_KEYS;
  function forObjects(one: Operand): Operand {
    const generic = (): Operand => invoke(p, code, body, NOTHING, [key, one]);
    // A list of all names also has such as `length` and `constructor`.
    const hasHidden =
      listsAll.type.has(Kind.true) &&
      one.type.shapes.some(
        ({ template }) =>
          template.kind !== "object" || template.fields.some(({ key }) => key === "constructor"),
      );
    const keys = hasHidden ? undefined : keysToList(p, one);
    if (keys === undefined || keys.length > limit) return generic();
    const run = (known: string): Operand =>
      invoke(p, copyForKey(code, known), body, NOTHING, [constant(known), one]);

    return among(p, key, keys, run, () => typeError(p, "An object was replaced while its keys were copied"));
  }
  return p.byFamily(source, forObjects, forObjects);
}

const MAX_FORWARDER_SIZE = 6;
const forwarders = new WeakMap<Shape, IrFunction>();

/** Such as `() => source[key]`, of which a module makes one closure for each name that it exports again. */
function forwards(code: IrFunction): boolean {
  const { size, definitions } = code.graph();
  const operations = [...definitions.values()].map(({ operation }) => operation.op);
  return (
    size <= MAX_FORWARDER_SIZE &&
    operations.includes("get") &&
    !operations.some((op) => ["call", "construct", "allocate"].includes(op))
  );
}

/** Analyses a forwarding getter once for each place that makes it. */
export function callDefinedGetter(p: Planner, getter: Operand, receiver: Operand): Operand {
  const [shape, ...others] = getter.type.shapes;
  const code = getter.type.is(Kind.shape) && others.length === 0 ? shape.template.code : undefined;
  if (code?.role !== "function" || code.source.isBuiltin || !forwards(code))
    return callAccessor(p, getter, receiver, []);
  if (!forwarders.has(shape)) forwarders.set(shape, { ...code });
  return invoke(p, forwarders.get(shape) as IrFunction, getter, receiver, []);
}

export function forNames(p: Planner, body: Operand, ...names: Operand[]): Operand {
  const code = familyOf(body).template.code as IrFunction;
  for (const [position, name] of names.entries())
    invoke(p, copyForKey(code, String(position)), body, NOTHING, [name]);
  return NOTHING;
}
