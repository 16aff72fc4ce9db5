import { getOrCreate } from "../memoize.js";
import type { Graph } from "./graph.js";
import { type Block, edgesOf } from "./ir.js";

export type Loop = ReadonlySet<Block>;

const found = new WeakMap<Graph, Map<Block, Loop>>();

function findLoops({ blocks }: Graph): Map<Block, Loop> {
  const predecessors = new Map<Block, Block[]>();
  for (const block of blocks)
    for (const { target } of edgesOf(block)) getOrCreate(predecessors, target, (): Block[] => []).push(block);

  const loops = new Map<Block, Loop>();
  for (const [head, sources] of predecessors) {
    const body = new Set(sources.filter(({ index }) => index >= head.index));
    if (body.size === 0) continue;
    for (const block of body) {
      if (block !== head) for (const earlier of predecessors.get(block) ?? []) body.add(earlier);
    }
    loops.set(head, body);
  }
  return loops;
}

/** For each block that a loop goes back to: the blocks that can lead there again, itself included. */
export function loopsOf(graph: Graph): ReadonlyMap<Block, Loop> {
  const loops = found.get(graph) ?? findLoops(graph);
  found.set(graph, loops);
  return loops;
}
