import { isGlobalObject } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import { classHasTrait, hasTrait } from "../builtin-traits.js";
import type { Graph } from "../ir/graph.js";
import type { IrFunction, Template, Value } from "../ir/ir.js";
import { HAS_INSTANCE, isNumeric, isPublic, type Key, nameOfKey, wellKnownSymbols } from "../ir/keys.js";
import { memoizeWeakly } from "../memoize.js";
import { nodeGlobalType } from "../node-globals.js";
import { lengthInNode, twinInNode } from "../node-twins.js";
import { refusals } from "../refusals.js";
import type { Family, Shape } from "../types/shapes.js";
import { familyOf, groupByFamily } from "../types/shapes.js";
import { Kind, type Type } from "../types/type.js";
import { typeError } from "./calls.js";
import type { AnyKey } from "./keys.js";
import type { Planner } from "./planner.js";

// What a read gives where a built-in lacks the member, or where it is not known which member is meant.

export function unavailableMethod(p: Planner): Operand {
  return p.known(p.world.support(p.plan, "unavailableMethod"));
}

export function isStandIn({ code }: Template): boolean {
  return code !== undefined && hasTrait(code, "isStandIn");
}

/** For an instruction that reads a property: whether it is called at once, and the type of its object. */
function currentRead({ site: { caller, instruction } }: Planner): { isCallee: boolean; object: Type } {
  const { operation, args } = instruction;
  const isCallee = operation.op === "get" && operation.isCallee === true;
  return { isCallee, object: caller.variable(args[0]).type.without(Kind.nullish) };
}

function isOfOneKind(type: Type): boolean {
  if (type.is(Kind.string) || type.is(Kind.number)) return true;
  return (
    type.is(Kind.shape) &&
    type.shapes.every(({ family }) => family.hierarchy === type.shapes[0].family.hierarchy)
  );
}

export function isPlainObject({ template }: Shape): boolean {
  return template.kind === "object" && template.builtinPath === undefined && !template.isBuiltinPrototype;
}

/** Programs compose the names of their methods, as in `"set" + unit`, so such a call is meant even among other values. */
const NAMED_BY_UNIT: unknown[] = ["Date.prototype", "DataView.prototype", "BufferNumbers.prototype"];

const CALLING_METHODS: unknown[] = ["call", "apply", "bind"];

/** The values of a function whose `call`, `apply` or `bind` it reads. */
const calledIndirectly = memoizeWeakly((graph: Graph): Set<Value> => {
  const values = new Set<Value>();
  for (const { operation, args } of graph.definitions.values()) {
    const key = operation.op === "get" ? graph.definitions.get(args[1])?.operation : undefined;
    if (key?.op === "constant" && CALLING_METHODS.includes(key.value)) values.add(graph.rootOf(args[0]));
  }
  return values;
});

/** Whether the instruction is a read like `view[name](0)` or `view[name].bind(view)`. */
export function readsMethod({ site: { caller, instruction } }: Planner): boolean {
  const { operation, result } = instruction;
  return (
    operation.op === "get" && (operation.isCallee === true || calledIndirectly(caller.graph).has(result))
  );
}

/** Whether such a read does mean one of this prototype's methods. */
export function callsBuiltinByKey(p: Planner, { template: { builtinPath, name } }: Family): boolean {
  return (
    readsMethod(p) &&
    (isOfOneKind(currentRead(p).object) || NAMED_BY_UNIT.includes(builtinPath ?? name)) &&
    builtinPath !== "Object.prototype" &&
    builtinPath !== "Function.prototype"
  );
}

const MANY_FAMILIES = 6;

/** A built-in class or prototype among many other objects, where `constructor` or `getPrototypeOf` has brought it. */
export function isStrayBuiltin(p: Planner, object: Operand): boolean {
  const family = familyOf(object);
  const { isBuiltinPrototype, builtinPath, code } = family.template;
  if (!isBuiltinPrototype && (builtinPath === undefined || code === undefined)) return false;
  const read = currentRead(p).object;
  const isAmongMany =
    read.shapes.includes(object.type.shapes[0]) && groupByFamily(read).length >= MANY_FAMILIES;
  return isAmongMany && !callsBuiltinByKey(p, family);
}

/** `Symbol.iterator` and its like, where the syntax does not show that the object is `Symbol`. */
export function wellKnownSymbolOf(p: Planner, object: Operand, key: AnyKey): Operand | undefined {
  const isSymbolClass = familyOf(object).template.builtinPath === "Symbol";
  const symbol = isSymbolClass && typeof key === "string" ? wellKnownSymbols.get(key) : undefined;
  return symbol && { type: p.world.typeOfKey(symbol) };
}

/** `new value.constructor()` may seem to reach `Function`, without the program ever meaning it to. */
export function rejectStrayFunction(p: Planner, template: Template): void {
  if (template.builtinPath !== "Function" && !classHasTrait(template, "compilesText")) return;
  const { caller, instruction } = p.site;
  if (caller.variable(instruction.args[0]).type.shapes.length > 1)
    typeError(p, "Firmware cannot compile source text");
}

export function memberPath({ builtinPath, name }: Template, key: Key): string {
  const owner = builtinPath?.replace(/^node:/, "") ?? name;
  return typeof key === "string" ? `${owner}.${key}` : `${owner}[${key.name}]`;
}

/** How a program names a built-in function. */
function pathOf(p: Planner, { template, shapes: [shape] }: Family): string | undefined {
  if (template.builtinPath !== undefined) return template.builtinPath;
  for (const {
    template: { builtinPath },
    shapes,
  } of p.world.families.values()) {
    if (builtinPath === undefined) continue;
    for (const holder of p.chains.chainOf(shapes)) {
      const key = [...holder.cells].find(([, { type }]) => type.shapes.includes(shape))?.[0];
      if (typeof key === "string") return `${builtinPath}.${key}`;
    }
  }
  return template.code && p.world.program.builtin(template.code.name) && template.code.name;
}

const arities = new WeakMap<Family, number>();

/** A function's `length`. Built-ins declare their optional parameters too, so theirs is Node's. */
export function arityOf(p: Planner, family: Family): number {
  const { source, arity } = family.template.code as IrFunction;
  if (!source.isBuiltin) return arity;
  if (!arities.has(family)) arities.set(family, lengthInNode(pathOf(p, family) ?? "") ?? arity);
  return arities.get(family) ?? arity;
}

/**
 * Where Node has a member and we lack it, undefined would be a silent difference, so the program is refused.
 * But `data.link` on parsed JSON means a field, though strings have such a method: then this says true.
 */
export function lacksMemberOfNode(p: Planner, chain: Family[], key: Key): boolean {
  const { op } = p.site.instruction.operation;
  const isRead = typeof key === "string" ? op !== "set" : op === "get" && isPublic(key);
  if (p.inBuiltin || !isRead || isNumeric(key)) return false;
  const { isCallee, object } = currentRead(p);
  const templates = chain.map(({ template }) => template);
  if (key === "prototype") {
    const isOfGenerator = (template: Template): boolean =>
      template.isBuiltinPrototype === true && classHasTrait(template, "makesGenerators");
    if (!templates.some(isOfGenerator)) return false;
    return isOfOneKind(object) ? p.refuse(refusals.generatorPrototype) : true;
  }
  const owner = templates.find((template) => twinInNode(template)?.find(key));
  if (owner === undefined) {
    // The table lacks some of the classes that have no global name, and later versions add to iterators.
    const isUnnamed = templates[1]?.isBuiltinPrototype && templates[1].builtinPath === undefined;
    if (isCallee && isUnnamed && typeof key === "string" && isOfOneKind(object))
      p.refuse(refusals.member(`the method ${key}`));
    return false;
  }
  if (typeof key !== "string" && !isOfOneKind(object)) return false;
  if (isGlobalObject(owner) && nodeGlobalType(nameOfKey(key)) === undefined) return false;
  const mayBeField = object.shapes.some(
    (shape) => shape.template.kind !== "function" && !p.chains.peek(shape, key)?.is(Kind.absent),
  );
  const mayBeOption = !isOfOneKind(object) && object.shapes.some(isPlainObject);
  if (isStandIn(templates[0]) || ((mayBeField || mayBeOption) && !isCallee)) return true;
  return p.refuse(refusals.member(memberPath(owner, key)));
}

export function rejectMissingModule(p: Planner, object: Operand): void {
  const { missingModule } = familyOf(object).template;
  if (missingModule !== undefined) p.refuse(refusals.nodeModule(missingModule));
}

/** Every `instanceof` looks for this method, and would be slower if it found one. So only a program's own read does. */
export function defaultHasInstance(p: Planner, object: Operand, key: AnyKey): Operand | undefined {
  const isWanted = key === HAS_INSTANCE && p.site.instruction.operation.op === "get" && !p.inBuiltin;
  if (!isWanted || familyOf(object).template.builtinPath !== "Function.prototype") return undefined;
  return p.known(p.world.support(p.plan, "ordinaryHasInstance"));
}
