import type { CallGraph } from "../analysis/call-graph.js";
import type { Instance } from "../analysis/instance.js";
import type { Diagnostic, SourceLocation } from "../diagnostics.js";

export function locateInProgram({ code }: Instance, at: number): SourceLocation | undefined {
  return code.source.isBuiltin || code.isOutlined ? undefined : code.source.locate(at);
}

/** The place itself if the program's author wrote it, and otherwise the nearest call that leads there. */
function blame(graph: CallGraph, instance: Instance, at: number): SourceLocation | undefined {
  const own = locateInProgram(instance, at);
  if (own) return own;
  const callees = new Set([instance]);
  for (const callee of callees) {
    for (const { caller, part } of graph.callsTo(callee)) {
      const location = locateInProgram(caller, part.instruction.at);
      if (location) return location;
      callees.add(caller);
    }
  }
  return undefined;
}

/** Output: what the program can reach and we cannot compile. */
export function findRefusals(graph: CallGraph): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (const instance of graph.instances) {
    graph.forEachStepOf(instance, (step, { instruction }) => {
      if (step.kind === "refuse")
        found.push({ ...step.refusal, location: blame(graph, instance, instruction.at) });
    });
  }
  return found;
}
