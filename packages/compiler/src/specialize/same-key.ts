// `target[key] = source[key]`, and the spread of a dictionary. With a computed key, each property of the target would
// seem to hold any of the source's values. So the key is compared with each that the source is known to have.

import { visible } from "../analysis/narrowing.js";
import type { Operand } from "../analysis/steps.js";
import type { Graph } from "../ir/graph.js";
import type { Instruction, Value } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import { groupByFamily, isArray, isFunction, type Shape } from "../types/shapes.js";
import { Kind, LENGTH, NEVER, STRING, type Type, UNDEFINED, unionOf } from "../types/type.js";
import { unavailableMethod } from "./builtin-members.js";
import { among, byKeyOf, isComputed } from "./keys.js";
import type { Planner } from "./planner.js";
import { setNamed } from "./writing.js";

/** With fewer kinds of function among the values, little is lost by mixing them. */
const MIN_FUNCTIONS = 4;
const MAX_KEYS = 200;
const MAX_TARGET_FAMILIES = 4;

const WITHOUT_EFFECT = ["constant", "refine", "checkInitialized", "readGlobal", "readSlot"];

function definitionOf(graph: Graph, value: Value): Instruction | undefined {
  return graph.definitions.get(graph.rootOf(value));
}

/** Whether they are one value, or two reads in a row of one element, as in `a[keys[i]] = b[keys[i]]`. */
function areSame({ plan }: Planner, earlier: Value, later: Value): boolean {
  const { graph } = plan.instance;
  if (graph.rootOf(earlier) === graph.rootOf(later)) return true;
  const { instructions } = plan.block;
  const [first, second] = [earlier, later].map((value) => definitionOf(graph, value));
  if (first?.operation.op !== "get" || second?.operation.op !== "get") return false;
  const [from, to] = [instructions.indexOf(first), instructions.indexOf(second)];
  const between = instructions.slice(from + 1, to);
  if (from < 0 || to < from || !between.every(({ operation }) => WITHOUT_EFFECT.includes(operation.op)))
    return false;
  const [list, index] = first.args.map((value) => plan.borrow(value).type);
  const isElement =
    list.is(Kind.shape | Kind.nullish) &&
    list.shapes.every(isArray) &&
    index.is(Kind.range) &&
    index.min >= 0;
  return isElement && first.args.every((value, n) => graph.rootOf(value) === graph.rootOf(second.args[n]));
}

const PLAIN_PROTOTYPES: unknown[] = ["Object.prototype", "Function.prototype"];

/** The objects and those of the program that they inherit from. Undefined if a built-in has a part in them. */
function ownChainOf(p: Planner, { shapes }: Type): Shape[] | undefined {
  const chain = [...p.chains.chainOf(shapes)];
  const own = chain.filter(
    (shape) => shapes.includes(shape) || !PLAIN_PROTOTYPES.includes(shape.template.builtinPath),
  );
  const isPlain = ({ template }: Shape): boolean =>
    ["object", "instance", "function"].includes(template.kind) &&
    template.builtinPath === undefined &&
    !template.isBuiltinPrototype;
  return own.every(isPlain) ? own : undefined;
}

function namesIn(p: Planner, shapes: readonly Shape[]): string[] {
  for (const { family } of shapes) family.keysChanged.watch(p.plan);
  const keys = shapes.flatMap(({ keys, template }) => [...keys, ...(template.accessors?.keys() ?? [])]);
  return [...new Set(keys)].filter((key) => typeof key === "string");
}

function computedValuesIn(p: Planner, shapes: readonly Shape[]): Type {
  return unionOf(
    shapes.flatMap(({ computed }) => [computed.string.read(p.plan), computed.number.read(p.plan)]),
  );
}

/** Undefined unless the assignment copies one of many methods. */
export function setFromSameKey(
  p: Planner,
  target: Operand,
  key: Operand,
  value: Operand,
): Operand | undefined {
  if (p.inBuiltin || !key.type.has(Kind.string) || key.type.isConstant) return undefined;
  const functions = groupByFamily(value.type).filter(({ shapes }) => isFunction(shapes[0]));
  if (functions.length < MIN_FUNCTIONS || groupByFamily(target.type).length > MAX_TARGET_FAMILIES)
    return undefined;
  const { args } = p.site.instruction;
  const read = definitionOf(p.plan.instance.graph, args[2]);
  if (read?.operation.op !== "get" || read.args.length > 2 || !areSame(p, args[1], read.args[1]))
    return undefined;

  const source = p.plan.borrow(read.args[0]).type;
  const chain = source.has(Kind.string) ? undefined : ownChainOf(p, source);
  if (chain === undefined) return undefined;
  const names = namesIn(p, chain);
  if (names.length > MAX_KEYS) return undefined;

  const narrowed = (type: Type | undefined): Operand =>
    type ? p.assume(value, value.type.intersect(visible(type))) : value;
  const inherited = UNDEFINED.union(unavailableMethod(p).type);
  // A computed read gives a stand-in for a built-in's method, where a named one gives the method.
  const mayBeBuiltin = (name: Key): boolean =>
    typeof name !== "string" || name in Function.prototype || name in Number.prototype;
  const heldUnder = (name: Key): Type | undefined =>
    p.chains.peekAll(source, name)?.union(mayBeBuiltin(name) ? inherited : NEVER);
  const others = unionOf([
    inherited,
    computedValuesIn(p, chain),
    ...(chain.some(isFunction) ? [STRING, LENGTH] : []),
  ]);
  return byKeyOf(p, target, key, (one) => {
    if (!isComputed(one)) return setNamed(p, target, one, narrowed(heldUnder(one)));
    if (one.kind !== "string") return setNamed(p, target, one, value);
    const setKnown = (name: string): Operand => setNamed(p, target, name, narrowed(heldUnder(name)));
    return among(p, one.value, names, setKnown, () => setNamed(p, target, one, narrowed(others)));
  });
}

/** For what a package copies: whether it has only numbered keys, and names that are known, and not too many. */
export function hasKeysToName(p: Planner, { type: { shapes } }: Operand): boolean {
  let site = p.site;
  while (site.caller.code.source.isBuiltin && site.caller.origin) site = site.caller.origin;
  const { source } = site.caller.code;
  if (
    source.isBuiltin ||
    source.isInApp(site.instruction.at) ||
    shapes.some(({ template }) => template.builtinPath !== undefined)
  )
    return false;
  const hasAnyName = shapes.some(({ computed }) => !computed.string.read(p.plan).isEmpty);
  return !hasAnyName && namesIn(p, shapes).length <= MAX_KEYS;
}
