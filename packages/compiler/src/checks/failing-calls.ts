import type { CallGraph } from "../analysis/call-graph.js";
import { isRaise } from "../analysis/cloning.js";
import type { Step } from "../analysis/steps.js";
import { traits } from "../builtin-traits.js";
import { formatDiagnostic, type Warning } from "../diagnostics.js";
import type { Instruction } from "../ir/ir.js";

/** Whether the steps do nothing but raise an error of the engine's, whichever case they take. */
function onlyRaise([first]: readonly Step[]): boolean {
  if (first?.kind === "choose") return first.cases.every(({ steps }) => onlyRaise(steps));
  return first?.kind === "call" && isRaise(first.callee.code);
}

/** Output: a warning for each of the app's own calls whose callee can never be called in that way. */
export function findFailingCalls(graph: CallGraph): Warning[] {
  const failing = new Map<string, Warning>();
  const working = new Set<string>();
  for (const instance of graph.instances) {
    const { source } = instance.code;
    if (source.isBuiltin) continue;
    for (const { instruction, steps } of graph.plansOf(instance).flatMap(({ parts }) => parts)) {
      const call = describe(instruction);
      if (call === undefined) continue;
      // One place may be lowered more than once, as in a `finally`, and analysed for several callers.
      const place = `${instruction.at} ${call.reason}`;
      if (!onlyRaise(steps)) working.add(place);
      else if (source.isInApp(instruction.at)) {
        const found = { ...call, location: source.locate(instruction.at) };
        failing.set(place, { ...found, message: formatDiagnostic(found) });
      }
    }
  }
  return [...failing].filter(([place]) => !working.has(place)).map(([, warning]) => warning);
}

function describe({ operation }: Instruction): { reason: string; hint: string } | undefined {
  if (operation.op === "call") {
    // The lowering calls these itself, as where a pattern meets null.
    if (traits.raises.includes(operation.label)) return undefined;
    return {
      reason: `this call always throws a TypeError, since ${operation.label} is never a function that can be called`,
      hint: "Check its spelling, and that it is given a value. A class needs `new`.",
    };
  }
  if (operation.op !== "construct") return undefined;
  return {
    reason: `this always throws a TypeError, since ${operation.label} is never a class`,
    hint: "Check its spelling, or leave out `new`.",
  };
}
