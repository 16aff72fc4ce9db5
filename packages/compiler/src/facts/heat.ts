import type { CallGraph } from "../analysis/call-graph.js";
import { isRaise, isSpecialized } from "../analysis/cloning.js";
import type { Instance, Plan } from "../analysis/instance.js";
import { type Loop, loopsOf } from "../ir/loops.js";

// Heat stands for how often a block runs. Each loop around it adds some, and each call on the way to it takes one.
const PER_LOOP = 6;

/** In instructions of the IR. The packages have loops around most of their code, and only the hottest get more flash. */
const BUDGET = 2500;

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

/**
 * Output: the blocks that are worth more flash, since a loop or a recursion runs them. What the app's own loops run of
 * the app and the built-ins always is, so that its speed does not hang on what else is linked.
 */
export function findHotPlans(graph: CallGraph): Set<Plan> {
  const hot = new Set(spreadHeat(graph, isInApp, servesApp).keys());
  let spent = 0;
  for (const [plan] of [...spreadHeat(graph, startsHeat, () => true)].sort(([, a], [, b]) => b - a)) {
    if (hot.has(plan)) continue;
    spent += plan.parts.filter(({ steps }) => steps.some(({ kind }) => kind !== "copy")).length;
    if (spent > BUDGET) break;
    hot.add(plan);
  }
  return hot;
}
