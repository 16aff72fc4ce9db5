import type { CallGraph } from "../analysis/call-graph.js";
import type { Instance, Plan } from "../analysis/instance.js";
import { isDroppable } from "../analysis/primitives.js";
import { type Operand, type Step, variableOf } from "../analysis/steps.js";
import { CALLEE } from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import type { Fields } from "./fields.js";

/** A step, variable, field or global; or the cell of a parameter or a result. */
type Node = object;

export type IsLive = (node: Node) => boolean;

const EFFECTS: Node = {};

/** A node with what it needs. The search then looks nothing up. */
interface Entry {
  isLive: boolean;
  needs: Link | undefined;
}

interface Link {
  needed: Entry;
  next: Link | undefined;
}

function newEntry(): Entry {
  return { isLive: false, needs: undefined };
}

class Needs {
  readonly #entries = new Map<Node, Entry>();

  constructor(readonly fields: Fields) {}

  solve(): IsLive {
    const pending = [this.#entryOf(EFFECTS)];
    for (let entry = pending.pop(); entry; entry = pending.pop()) {
      for (let link = entry.needs; link; link = link.next) {
        if (!link.needed.isLive) pending.push(link.needed);
        link.needed.isLive = true;
      }
      entry.needs = undefined;
    }
    return (node) => this.#entries.get(node)?.isLive === true;
  }

  addPlan({ instance, block, parts, completes, exits }: Plan): void {
    for (const { steps } of parts) this.#addSteps(instance, steps, undefined);
    for (const edge of exits) for (const { to, from } of instance.movesOn(edge)) this.#use(to, from);
    if (instance.code.role === "coroutine") this.#add(EFFECTS, instance.parameters[CALLEE]);
    const { kind, value } = block.terminator;
    if (!completes || value === undefined) return;
    const isResult = kind === "return" || kind === "yield" || kind === "await";
    this.#use(isResult ? instance.returns : EFFECTS, instance.operand(value));
  }

  #add(user: Node | undefined, needed: Node | undefined): void {
    if (user === undefined || needed === undefined) return;
    const entry = this.#entryOf(user);
    entry.needs = { needed: this.#entryOf(needed), next: entry.needs };
  }

  #entryOf(node: Node): Entry {
    return getOrCreate(this.#entries, node, newEntry);
  }

  #use(user: Node, operand: Operand): void {
    this.#add(user, variableOf(operand));
  }

  #addSteps(instance: Instance, steps: Step[], choice: Step | undefined): void {
    for (const step of steps) {
      this.#add(step, choice);
      this.#add(step.target, step);
      this.#add(this.#causeOf(step), step);
      if (step.kind === "call") {
        this.#add(step.target, step.callee.returns);
        for (const [position, cell] of step.callee.parameters.entries()) this.#use(cell, step.args[position]);
        continue;
      }
      for (const operand of step.args) this.#use(step, operand);
      if (step.kind === "parameter") this.#add(step, instance.parameters[step.index]);
      if (step.kind === "load") this.#add(step, this.fields.get(step.family)?.get(step.key));
      if (step.kind === "loadGlobal") this.#add(step, step.global);
      if (step.kind === "choose") for (const inner of step.cases) this.#addSteps(instance, inner.steps, step);
    }
  }

  /** What, besides its result, makes a step necessary. */
  #causeOf(step: Step): Node | undefined {
    switch (step.kind) {
      case "store":
        return this.fields.get(step.family)?.get(step.key) ?? EFFECTS;
      case "storeGlobal":
        return step.global;
      case "primitive":
        return isDroppable(step.name) ? undefined : EFFECTS;
      case "allocate":
        return step.shape.single ? EFFECTS : undefined;
      case "call":
      case "catch":
      case "unreachable":
        return EFFECTS;
      default:
        return undefined;
    }
  }
}

/** Output: what the program's effects depend on. All else is left out of the C. */
export function findLive(graph: CallGraph, fields: Fields): IsLive {
  const needs = new Needs(fields);
  for (const instance of graph.instances) for (const plan of graph.plansOf(instance)) needs.addPlan(plan);
  return needs.solve();
}
