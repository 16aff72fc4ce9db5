// Once `a.b` has been read or written without an error, `a` is neither null nor undefined.

import { getOrCreate } from "../memoize.js";
import type { Graph } from "./graph.js";
import type { Block, Edge, Instruction, Value } from "./ir.js";
import { type Loop, loopsOf } from "./loops.js";

/** For each instruction, those of its operands that every way to it has accessed. */
export type Accessed = ReadonlyMap<Instruction, readonly Value[]>;

const found = new WeakMap<Graph, Accessed>();

function isAccess({ operation: { op }, args }: Instruction): boolean {
  return (op === "get" && args.length === 2) || (op === "set" && args.length === 3);
}

/** The values of a loop that may differ from turn to turn. */
function varyingIn(loop: Loop): Set<Value> {
  const varying = new Set<Value>();
  for (const { parameters, instructions } of [...loop].sort((a, b) => a.index - b.index)) {
    for (const value of parameters) varying.add(value);
    for (const { operation, args, result } of instructions) {
      const isSteady = operation.op === "get" && !args.some((arg) => varying.has(arg));
      if (!isSteady && operation.op !== "constant") varying.add(result);
    }
  }
  return varying;
}

/** The reads that are the same in each turn of an innermost loop, each with the head of that. */
function findSteadyReads(graph: Graph): Map<Instruction, Block> {
  const steady = new Map<Instruction, Block>();
  const loops = loopsOf(graph);
  for (const [head, loop] of loops) {
    if ([...loop].some((block) => block !== head && loops.has(block))) continue;
    const varying = varyingIn(loop);
    for (const { instructions } of loop)
      for (const one of instructions) if (!varying.has(one.result)) steady.set(one, head);
  }
  return steady;
}

function findAccessed(graph: Graph): Accessed {
  const accessed = new Map<Instruction, Value[]>();
  const steadyReads = findSteadyReads(graph);
  // A set of values is held as bits.
  const bits = new Map<Value, bigint>();
  const atEntry = new Map<Block, bigint>();
  const bitOf = (value: Value): bigint => bits.get(graph.rootOf(value)) ?? 0n;
  const follow = ({ target }: Edge, known: bigint): unknown =>
    atEntry.set(target, known & (atEntry.get(target) ?? known));

  // One pass is enough: a way round a loop knows all that the way into it knows.
  for (const block of graph.blocks) {
    let known = atEntry.get(block) ?? 0n;
    if (block.handler) follow(block.handler, known);
    for (const instruction of block.instructions) {
      // A read that may be moved ahead of its loop must not rely on an access that stays inside.
      const head = steadyReads.get(instruction);
      const usable = head ? (atEntry.get(head) ?? 0n) : known;
      const values = instruction.args.filter((value) => (usable & bitOf(value)) !== 0n);
      if (values.length > 0) accessed.set(instruction, values);
      if (isAccess(instruction))
        known |= getOrCreate(bits, graph.rootOf(instruction.args[0]), () => 1n << BigInt(bits.size));
    }
    for (const edge of block.terminator.edges) follow(edge, known);
  }
  return accessed;
}

export function accessedIn(graph: Graph): Accessed {
  const accessed = found.get(graph) ?? findAccessed(graph);
  found.set(graph, accessed);
  return accessed;
}
