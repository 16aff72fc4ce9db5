import type { Plan } from "../analysis/instance.js";
import type { Block } from "../ir/ir.js";
import { forEachStep, type Operand, type Variable, variableOf } from "../specialize/steps.js";
import type { IsLive } from "./liveness.js";

/** The variables whose values a block, or what follows it, needs as it begins. */
function neededBy(plan: Plan, needed: Map<Block, Set<Variable>>, isLive: IsLive): Set<Variable> {
  const { instance, block } = plan;
  const variables = new Set<Variable>();
  function use(operand: Operand): void {
    const variable = variableOf(operand);
    if (variable && variable.slot === undefined && isLive(variable)) variables.add(variable);
  }
  for (const edge of plan.exits) {
    const moves = instance.movesOn(edge);
    for (const variable of needed.get(edge.target) ?? []) {
      use(moves.find(({ to }) => to === variable)?.from ?? { type: variable.type, variable });
    }
  }
  if (plan.completes && block.terminator.value !== undefined) use(instance.operand(block.terminator.value));
  for (const { steps } of plan.parts) {
    forEachStep(steps, (step) => {
      if (isLive(step)) for (const operand of step.args) use(operand);
    });
  }
  for (const { result } of block.instructions) variables.delete(instance.variable(result));
  return variables;
}

/** Output: the variables of a coroutine that must outlast a `yield` or an `await`. */
export function findFrame(plans: Plan[], isLive: IsLive): Variable[] {
  const needed = new Map<Block, Set<Variable>>();
  for (let changed = true; changed; ) {
    changed = false;
    for (const plan of plans.toReversed()) {
      const variables = neededBy(plan, needed, isLive);
      if (variables.size !== (needed.get(plan.block)?.size ?? 0)) changed = true;
      needed.set(plan.block, variables);
    }
  }
  const suspending = plans.filter(({ block }) => ["yield", "await"].includes(block.terminator.kind));
  const resumed = suspending.flatMap(({ edges }) => edges.map(({ target }) => target));
  return [...new Set(resumed.flatMap((block) => [...(needed.get(block) ?? [])]))];
}
