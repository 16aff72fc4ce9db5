import { getOrCreate } from "../memoize.js";
import type { Graph } from "./graph.js";
import { edgesOf, type Instruction, type Value } from "./ir.js";

/** "control" is a use by a terminator, or as an argument of a block. */
type Use = Instruction | "control";

const found = new WeakMap<Graph, Map<Value, Use[]>>();

function findUses({ blocks }: Graph): Map<Value, Use[]> {
  const uses = new Map<Value, Use[]>();
  const add = (value: Value, use: Use): number => getOrCreate(uses, value, (): Use[] => []).push(use);
  for (const block of blocks) {
    for (const instruction of block.instructions)
      for (const value of instruction.args) add(value, instruction);
    for (const { args } of edgesOf(block)) for (const value of args) add(value, "control");
    if (block.terminator.value !== undefined) add(block.terminator.value, "control");
  }
  return uses;
}

const BLIND_TO_SIGN = new Set([
  "&",
  "|",
  "^",
  "<<",
  ">>",
  ">>>",
  "~",
  "<",
  "<=",
  ">",
  ">=",
  "===",
  "truthy",
  "toKey",
]);
const KEEPING_SIGN = new Set(["+", "-", "*"]);
const MAX_DEPTH = 8;

function usesOf(graph: Graph, value: Value): Use[] {
  const uses = found.get(graph) ?? findUses(graph);
  found.set(graph, uses);
  return uses.get(value) ?? [];
}

/** Whether nothing that uses the value can tell -0 from 0. `mayBeMinusZero` is asked of what it is added to. */
export function ignoresSignOfZero(
  graph: Graph,
  start: Value,
  mayBeMinusZero: (other: Value) => boolean,
): boolean {
  /** The result of an operator is not asked about, since it may have lost its own sign. */
  function absorbs(other: Value): boolean {
    const op = graph.definitions.get(graph.rootOf(other))?.operation.op;
    return op !== "binary" && op !== "unary" && !mayBeMinusZero(other);
  }
  function ignores(value: Value, depth: number): boolean {
    return usesOf(graph, value).every((use) => {
      if (use === "control") return false;
      const { operation, args, result } = use;
      if (operation.op === "refine") return args[0] !== value || ignores(result, depth);
      if (operation.op === "get" || operation.op === "set")
        return args.every((arg, at) => arg !== value || at === 1);
      if (operation.op !== "binary" && operation.op !== "unary") return false;
      if (BLIND_TO_SIGN.has(operation.operator)) return true;
      if (operation.op === "binary" && operation.operator === "+" && args.some(absorbs)) return true;
      return KEEPING_SIGN.has(operation.operator) && depth < MAX_DEPTH && ignores(result, depth + 1);
    });
  }
  return ignores(start, 0);
}
