import type { Instance, Plan } from "../analysis/instance.js";
import { loopsOf } from "../ir/loops.js";
import { getOrCreate } from "../memoize.js";
import { isDroppable } from "../specialize/primitives.js";
import { forEachStep, type Operand, type Step } from "../specialize/steps.js";
import type { Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import type { CallGraph } from "./call-graph.js";
import type { IsLive } from "./liveness.js";

/** Limits on the stack that is spent: the fields of one object, and the places for objects in one function. */
const MAX_FIELDS = 8;
const MAX_PLACES = 8;

/** A step that gives a new object: its allocation, or a call that returns it. */
interface Source {
  plan: Plan;
  step: Step;
}

function keptBy(step: Step): Operand[] {
  if (step.kind === "store") return step.args.slice(1);
  if (step.kind === "storeGlobal" || step.kind === "allocate") return step.args;
  return step.kind === "primitive" && !isDroppable(step.name) ? step.args : [];
}

function isPlain({ single, template, keys }: Shape): boolean {
  const hasFields = ["object", "instance", "function", "box"].includes(template.kind);
  return hasFields && !single && template.code?.role !== "coroutine" && keys.size <= MAX_FIELDS;
}

/**
 * Finds the objects of hot code that are never stored or thrown, and so can lie on the stack. A function that returns
 * such an object makes it in a place that its caller lends.
 */
export class Escapes {
  readonly #onStack = new Set<Shape>();
  readonly #lent = new Map<Instance, Shape[]>();
  readonly #places = new Map<Instance, number>();
  readonly #calls = new Map<Instance, Source[]>();

  constructor(
    readonly graph: CallGraph,
    readonly isLive: IsLive,
    hotPlans: Set<Plan>,
    /** What coroutines keep while they are suspended. */
    saved: Type[],
  ) {
    const kept = new Set(saved);
    const allocations = new Map<Shape, Source[]>();
    for (const instance of graph.instances)
      for (const plan of graph.plansOf(instance)) this.#survey(plan, kept, allocations);

    const escaping = new Set([...kept].flatMap(({ shapes }) => shapes));
    for (const [shape, sources] of allocations) {
      const [first] = sources;
      if (sources.length === 1 && hotPlans.has(first.plan) && isPlain(shape) && !escaping.has(shape))
        this.#tryStack(shape, first);
    }
  }

  isOnStack(shape: Shape): boolean {
    return this.#onStack.has(shape);
  }

  /** The objects for which each caller lends the function a place, in the order of those further parameters. */
  lentTo(instance: Instance): readonly Shape[] {
    return this.#lent.get(instance) ?? [];
  }

  #survey(plan: Plan, kept: Set<Type>, allocations: Map<Shape, Source[]>): void {
    const { instance, block } = plan;
    const { kind, value } = block.terminator;
    const leaves = kind === "throw" || kind === "rethrow" || instance.code.role === "coroutine";
    if (leaves && value !== undefined) kept.add(instance.variable(value).type);
    for (const { steps } of plan.parts) {
      forEachStep(steps, (step) => {
        if (!this.isLive(step)) return;
        for (const { type } of keptBy(step)) kept.add(type);
        if (step.kind === "allocate")
          getOrCreate(allocations, step.shape, (): Source[] => []).push({ plan, step });
        if (step.kind === "call")
          getOrCreate(this.#calls, step.callee, (): Source[] => []).push({ plan, step });
      });
    }
  }

  /** A source has one place, so its object must be dead before it runs again. */
  #outlastsTurn(shape: Shape, { instance, block }: Plan): boolean {
    const heads = [...loopsOf(instance.graph)].filter(([, loop]) => loop.has(block));
    const carried = heads.flatMap(([head]) => head.parameters.filter((value) => instance.isRoot(value)));
    return carried.some((value) => instance.variable(value).type.shapes.includes(shape));
  }

  #tryStack(shape: Shape, allocation: Source): void {
    const borrowers = new Set<Instance>();
    const places = new Map<Instance, number>();
    const sources = [allocation];
    for (const { plan } of sources) {
      const { instance } = plan;
      if (this.#outlastsTurn(shape, plan) || borrowers.has(instance)) return;
      if (this.isLive(instance.returns) && instance.returns.type.shapes.includes(shape)) {
        const calls = this.#calls.get(instance);
        if (calls === undefined) return;
        borrowers.add(instance);
        sources.push(...calls);
        continue;
      }
      const count = (places.get(instance) ?? this.#places.get(instance) ?? 0) + 1;
      if (count > MAX_PLACES) return;
      places.set(instance, count);
    }
    this.#onStack.add(shape);
    for (const [instance, count] of places) this.#places.set(instance, count);
    for (const instance of borrowers) getOrCreate(this.#lent, instance, (): Shape[] => []).push(shape);
  }
}
