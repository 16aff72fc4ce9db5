import type { Instance } from "../analysis/instance.js";
import type { CallGraph } from "./call-graph.js";

/** Output: instances that must check the stack. Every cycle of calls has one: where a search re-enters it. */
export function findRecursionHeads(graph: CallGraph): Set<Instance> {
  const heads = new Set<Instance>();
  const seen = new Set<Instance>();
  const onPath = new Set<Instance>();
  const path: { instance: Instance; next: number }[] = [];

  function enter(instance: Instance): void {
    if (onPath.has(instance)) heads.add(instance);
    if (seen.has(instance)) return;
    seen.add(instance);
    onPath.add(instance);
    path.push({ instance, next: 0 });
  }

  for (const root of Object.values(graph.roots)) {
    enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const call = graph.callsFrom(top.instance)[top.next++];
      if (call) {
        enter(call.callee);
      } else {
        onPath.delete(top.instance);
        path.pop();
      }
    }
  }
  return heads;
}
