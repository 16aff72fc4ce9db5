import type { CallGraph } from "../analysis/call-graph.js";
import type { Instance, Plan } from "../analysis/instance.js";
import type { IrFunction } from "../ir/ir.js";

function isInLoop(start: Plan): boolean {
  const { instance } = start;
  if (instance.graph.loopHeads.size === 0) return false;
  const reached = new Set(start.exits.map(({ target }) => instance.planOf(target)));
  for (const plan of reached) for (const { target } of plan.exits) reached.add(instance.planOf(target));
  return reached.has(start);
}

function isCalledOnce(graph: CallGraph, instance: Instance, seen = new Set<Instance>()): boolean {
  if (instance.code.startUp === "module") return true;
  const [call, ...others] = graph.callsTo(instance);
  if (call === undefined || others.length > 0 || seen.has(instance) || isInLoop(call.plan)) return false;
  return isCalledOnce(graph, call.caller, seen.add(instance));
}

/** Output: the functions whose variables were made static, but which may run more than once. */
export function findRepeatedWrappers(graph: CallGraph): IrFunction[] {
  const wrappers = [...graph.instances].filter(({ code }) => code.startUp === "wrapper");
  return wrappers.filter((instance) => !isCalledOnce(graph, instance)).map(({ code }) => code);
}
