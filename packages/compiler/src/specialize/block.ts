import type { Plan } from "../analysis/instance.js";
import type { Operand } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import { accessedIn } from "../ir/accessed.js";
import type { Instruction } from "../ir/ir.js";
import { Kind, NEVER, type Type } from "../types/type.js";
import { specializeInstruction, typeOfConstant } from "./instruction.js";
import { callOutlined } from "./outlining.js";
import { Planner } from "./planner.js";

/** Work on jumbles is slower, and leads to more code, so it counts this many times more. */
const SURCHARGE_FOR_JUMBLES = 3;

/**
 * Works out a block's types from those known so far, and the steps that they call for. Both come from the
 * same code, so they cannot disagree. It runs again whenever something that it has read changes.
 */
export function specializeBlock(world: World, plan: Plan): void {
  const { instance, block } = plan;
  const { instructions } = block;
  if (world.jumbles.anyMet && instance.postpones(plan)) return;
  const spentBefore = world.effort.spent;
  plan.rewind();
  while (plan.position < instructions.length && completes(world, plan, instructions[plan.position]))
    plan.position++;
  if (plan.isJumbled) world.effort.spend(SURCHARGE_FOR_JUMBLES * (world.effort.spent - spentBefore));
  plan.completes = plan.position === instructions.length;
  const thrown = plan.completes ? plan.thrown.union(terminate(plan)) : plan.thrown;
  plan.mayThrow = !thrown.isEmpty;
  if (!plan.mayThrow) return;
  if (block.handler) instance.follow(block.handler).caught.add(thrown);
  else instance.throws.add(thrown);
}

function completes(world: World, plan: Plan, instruction: Instruction): boolean {
  const { instance } = plan;
  const { operation, result: value } = instruction;
  // Many instructions are constants, which need no steps.
  if (operation.op === "constant") {
    if (instance.variable(value).type.isEmpty) instance.grow(value, typeOfConstant(world, operation.value));
    return true;
  }
  const planner = new Planner(world, plan, instruction);
  const result = planner.attempt(() => {
    const args = operandsOf(planner);
    if (!args.some((arg) => planner.meetsJumble(arg))) return specializeInstruction(planner, operation, args);
    planner.hasJumble = true;
    return callOutlined(planner, args) ?? specializeInstruction(planner, operation, args);
  });
  if (planner.hasJumble || (result !== undefined && planner.meetsJumble(result))) plan.isJumbled = true;
  if (world.jumbles.anyMet) world.keepCopies(planner.site, planner.steps);
  if (result !== undefined) {
    instance.grow(value, result.type);
    if (instance.isRoot(value)) planner.assign(instance.variable(value), result);
  }
  plan.thrown = plan.thrown.union(planner.thrown);
  const { position, cases, thrown } = plan;
  plan.parts.push({ instruction, steps: planner.steps, assumed: planner.assumed, position, cases, thrown });
  return result !== undefined;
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
