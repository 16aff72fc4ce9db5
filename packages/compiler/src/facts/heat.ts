import type { CallGraph } from "../analysis/call-graph.js";
import { isRaise, isSpecialized } from "../analysis/cloning.js";
import type { Instance, Plan } from "../analysis/instance.js";
import { allocates, type PrimitiveName } from "../analysis/primitives.js";
import { type Step, someStep } from "../analysis/steps.js";
import { type Loop, loopsOf } from "../ir/loops.js";

// Heat stands for how often a block runs. Each loop around it adds some, and each call on the way to it takes one.
const PER_LOOP = 6;

// In instructions of the IR. The packages have loops around most of their code, so only their inner loops get more flash.
const MAX_INNER_LOOP = 250;
const BUDGET = 1200;

const ON_BYTES: PrimitiveName[] = ["getTyped", "setTyped", "loadByte", "storeByte"];

function waits(loop: Loop): boolean {
  return [...loop].some(({ terminator }) => terminator.kind === "await");
}

/** The shared built-ins hold the event loop, from which all else is called. */
function startsHeat({ instance: { code } }: Plan): boolean {
  return !code.source.isBuiltin || isSpecialized(code);
}

function loopDepths(graph: CallGraph, instance: Instance): [Plan, number][] {
  const loops = [...loopsOf(instance.graph).values()].filter((loop) => !waits(loop));
  const recursion = graph.callsFrom(instance).some(({ callee }) => callee === instance) ? 1 : 0;
  return graph
    .plansOf(instance)
    .map((plan) => [plan, recursion + loops.filter((loop) => loop.has(plan.block)).length]);
}

function isInApp({ instance, block }: Plan): boolean {
  return instance.code.source.isInApp(block.instructions[0]?.at ?? block.terminator.at);
}

function servesApp({ code }: Instance): boolean {
  return code.source.isBuiltin || code.source.isInApp(code.at);
}

function spreadHeat(
  graph: CallGraph,
  starts: (plan: Plan) => boolean,
  enters: (callee: Instance) => boolean,
): Map<Plan, number> {
  const heats = new Map<Plan, number>();
  const pending: Plan[] = [];
  function warm(plan: Plan, heat: number): void {
    if (plan.block.terminator.kind === "throw" || heat <= (heats.get(plan) ?? 0)) return;
    heats.set(plan, heat);
    pending.push(plan);
  }

  for (const instance of graph.instances) {
    for (const [plan, depth] of loopDepths(graph, instance)) if (starts(plan)) warm(plan, depth * PER_LOOP);
  }
  for (const plan of pending) {
    for (const call of graph.callsFrom(plan.instance)) {
      if (call.plan !== plan || isRaise(call.callee.code) || !enters(call.callee)) continue;
      for (const inner of graph.plansOf(call.callee)) warm(inner, (heats.get(plan) as number) - 1);
    }
  }
  return heats;
}

function sizeOf({ parts }: Plan): number {
  return parts.filter(({ steps }) => steps.some(({ kind }) => kind !== "copy")).length;
}

/** The blocks that one turn runs, with those of its callees. Undefined if they are many, or another loop is among them. */
function turnOf(graph: CallGraph, instance: Instance, loop: Loop): Set<Plan> | undefined {
  const goesOn = ({ block }: Plan): boolean => block.terminator.kind !== "throw";
  const heads = loopsOf(instance.graph);
  if (waits(loop) || [...loop].filter((block) => heads.has(block)).length > 1) return undefined;
  const turn = new Set(graph.plansOf(instance).filter((plan) => loop.has(plan.block)));
  let size = 0;
  for (const plan of turn) {
    size += sizeOf(plan);
    if (size > MAX_INNER_LOOP) return undefined;
    for (const { callee } of graph.callsFrom(plan.instance).filter((call) => call.plan === plan)) {
      if (isRaise(callee.code)) continue;
      const plans = graph.plansOf(callee).filter(goesOn);
      if (plans.some(({ block }) => loopsOf(callee.graph).has(block))) return undefined;
      for (const inner of plans) turn.add(inner);
    }
  }
  return turn;
}

/** A package's other loops mostly go through a few objects, or spend their time in the allocator. */
function crunches({ instance }: Plan, turn: Set<Plan>): boolean {
  const has = (test: (step: Step) => boolean): boolean =>
    [...turn].some(({ parts }) => parts.some(({ steps }) => someStep(steps, test)));
  if (has((step) => step.kind === "primitive" && ON_BYTES.includes(step.name))) return true;
  const allocatesAny = (step: Step): boolean =>
    step.kind === "allocate" || (step.kind === "primitive" && allocates(step.name));
  return !instance.code.source.isBuiltin && !has(allocatesAny);
}

function innerLoopsByHeat(graph: CallGraph): Set<Plan>[] {
  const heats = spreadHeat(graph, startsHeat, () => true);
  const nearApp = spreadHeat(graph, isInApp, () => true);
  const heads = [...heats].filter(([{ instance, block }]) => loopsOf(instance.graph).has(block));
  return heads
    .sort(([, a], [, b]) => b - a)
    .flatMap(([head]) => {
      const turn = turnOf(graph, head.instance, loopsOf(head.instance.graph).get(head.block) as Loop);
      const { source, at } = head.instance.root.code;
      return turn && (source.isInApp(at) || nearApp.has(head) || crunches(head, turn)) ? [turn] : [];
    });
}

/**
 * Output: the blocks that are worth more flash, since a loop or a recursion runs them. What the app's own loops run of
 * the app and the built-ins always is, so that its speed does not hang on what else is linked.
 */
export function findHotPlans(graph: CallGraph): Set<Plan> {
  const hot = new Set(spreadHeat(graph, isInApp, servesApp).keys());
  let spent = 0;
  for (const turn of innerLoopsByHeat(graph)) {
    for (const plan of turn) if (!hot.has(plan)) spent += sizeOf(plan);
    if (spent > BUDGET) break;
    for (const plan of turn) hot.add(plan);
  }
  return hot;
}
