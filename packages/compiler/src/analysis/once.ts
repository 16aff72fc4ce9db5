import type { Graph } from "../ir/graph.js";
import type { Instruction } from "../ir/ir.js";
import { edgesOf } from "../ir/ir.js";
import { linksObjects, mayBeReentered } from "./cloning.js";
import type { Origin } from "./instance.js";

const looped = new WeakMap<Graph, Set<Instruction>>();

/** In reverse postorder, every loop lies between its head and a block that jumps back to it. */
function isInLoop({ caller: { graph }, instruction }: Origin): boolean {
  if (!looped.has(graph)) {
    const spans = graph.blocks.flatMap((block) =>
      edgesOf(block).map(({ target }) => graph.blocks.slice(target.index, block.index + 1)),
    );
    looped.set(graph, new Set(spans.flat().flatMap(({ instructions }) => instructions)));
  }
  return looped.get(graph)?.has(instruction) === true;
}

/** Whether it is in a module or a wrapper, or in a copy of a function for such a place, and in no loop. */
export function runsOnce(site: Origin): boolean {
  const { code, origin } = site.caller;
  if (isInLoop(site) || mayBeReentered(site.caller)) return false;
  if (origin === undefined) return code.startUp === "module" || code.startUp === "wrapper";
  const { operation } = origin.instruction;
  const isCalledOnce = operation.op === "call" || (operation.op === "intrinsic" && code.isForKey === true);
  return isCalledOnce && runsOnce(origin);
}

/** Whether it runs once for a helper that links prototypes, so that what it makes lasts for ever. */
export function linksOnce(site: Origin): boolean {
  let helper = site.caller;
  while (helper.code.source.isBuiltin && helper.origin) helper = helper.origin.caller;
  return helper.origin !== undefined && linksObjects(helper.code) && runsOnce(site);
}
