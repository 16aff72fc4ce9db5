import type { Shape } from "../types/shapes.js";
import type { CallGraph } from "./call-graph.js";

const CHANGES = new Set(["setElement", "growArray", "lengthenArray", "shortenArray", "tableKeys"]);

/** Output: the arrays whose elements may change. Constant elements of any other can stay in flash. */
export function findChangedArrays(graph: CallGraph): Set<Shape> {
  const changed = new Set<Shape>();
  for (const instance of graph.instances) {
    graph.forEachStepOf(instance, (step) => {
      if (step.kind !== "primitive" || !CHANGES.has(step.name)) return;
      for (const shape of step.args[0].type.shapes) changed.add(shape);
    });
  }
  return changed;
}
