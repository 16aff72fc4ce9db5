import type { Plan } from "../analysis/instance.js";
import type { Operand } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import { accessedIn } from "../ir/accessed.js";
import type { Instruction } from "../ir/ir.js";
import { Kind, NEVER, type Type } from "../types/type.js";
import { specializeInstruction, typeOfConstant } from "./instruction.js";
import { Planner } from "./planner.js";

/**
 * Works out a block's types from those known so far, and the steps that they call for. Both come from the
 * same code, so they cannot disagree. It runs again whenever something that it has read changes.
 */
export function specializeBlock(world: World, plan: Plan): void {
  const { instance, block } = plan;
  let thrown = NEVER;

  function completes(instruction: Instruction): boolean {
    // Many instructions are constants, which need no steps.
    if (instruction.operation.op === "constant") {
      if (instance.variable(instruction.result).type.isEmpty)
        instance.grow(instruction.result, typeOfConstant(world, instruction.operation.value));
      return true;
    }
    const planner = new Planner(world, plan, instruction);
    const result = planner.attempt(() =>
      specializeInstruction(planner, instruction.operation, operandsOf(planner)),
    );
    if (result !== undefined) {
      instance.grow(instruction.result, result.type);
      if (instance.isRoot(instruction.result)) planner.assign(instance.variable(instruction.result), result);
    }
    plan.parts.push({ instruction, steps: planner.steps, assumed: planner.assumed });
    thrown = thrown.union(planner.thrown);
    return result !== undefined;
  }

  plan.parts = [];
  plan.edges = [];
  plan.cases = 0;
  plan.completes = block.instructions.every(completes);
  if (plan.completes) thrown = thrown.union(terminate(plan));
  plan.mayThrow = !thrown.isEmpty;
  if (!plan.mayThrow) return;
  if (block.handler) instance.follow(block.handler).caught.add(thrown);
  else instance.throws.add(thrown);
}

function operandsOf(p: Planner): Operand[] {
  const { caller, instruction } = p.site;
  return instruction.args.map((value) => {
    const operand = caller.operand(value);
    const isRuledOut =
      operand.type.has(Kind.nullish) && accessedIn(caller.graph).get(instruction)?.includes(value);
    return isRuledOut ? p.assume(operand, operand.type.without(Kind.nullish)) : operand;
  });
}

/** Gives the type that the terminator throws. */
function terminate(plan: Plan): Type {
  const { instance } = plan;
  const { kind, value, edges } = plan.block.terminator;
  const type = value === undefined ? NEVER : instance.variable(value).type;
  if (kind === "throw" || kind === "rethrow") return type;
  if (kind === "branch") {
    plan.edges = edges.filter((_, position) => type.has(position === 0 ? Kind.true : Kind.false));
  } else {
    plan.edges = edges;
    instance.returns.add(type);
    if (kind === "return" && instance.code.role === "coroutine") instance.results.add(type);
  }
  for (const edge of plan.edges) instance.follow(edge);
  return NEVER;
}
