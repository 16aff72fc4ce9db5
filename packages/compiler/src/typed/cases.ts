import type { Case, Operand, Step, Variable } from "../analysis/steps.js";
import type { Facts } from "../facts/facts.js";
import { getOrCreate } from "../memoize.js";
import { familyOf } from "../types/shapes.js";
import type { Type } from "../types/type.js";

type Choice = Extract<Step, { kind: "choose" }>;

interface Signed<T> {
  item: T;
  /** Equal for what does the same to values of other types. */
  signature: string;
}

function uniteSteps(a: Step, b: Step): Step {
  const args = a.args.map(({ type, variable }, index) => ({
    type: type.union(b.args[index].type),
    variable,
  }));
  const united = { ...a, args, type: a.type.union(b.type) };
  if (united.kind !== "choose") return united;
  return { ...united, cases: united.cases.map((one, index) => uniteCases(one, (b as Choice).cases[index])) };
}

function uniteCases(a: Case, b: Case): Case {
  return {
    type: a.type.union(b.type),
    steps: a.steps.map((step, index) => uniteSteps(step, b.steps[index])),
  };
}

/**
 * The analysis gives each family a case of its own. Most come to the same, such as a load of an inherited field, and
 * those need no test to tell them apart.
 */
export class CaseMerger {
  readonly #numbers = new Map<unknown, number>();

  constructor(readonly facts: Facts) {}

  /** Gives the steps that are needed. The case of each choice that has the most type ids comes last. */
  merge(steps: Step[]): Step[] {
    return steps
      .filter(this.facts.isLive)
      .map((step) => (step.kind === "choose" ? this.#signChoice(step).item : step));
  }

  #signCase({ type, steps }: Case): Signed<Case> {
    const signed = steps.filter(this.facts.isLive).map((step) => this.#signStep(step));
    return {
      item: { type, steps: signed.map(({ item }) => item) },
      signature: signed.map(({ signature }) => signature).join(";"),
    };
  }

  #signChoice(choice: Choice): Signed<Choice> {
    const bySignature = new Map<string, Case>();
    for (const { item, signature } of choice.cases.map((one) => this.#signCase(one))) {
      const earlier = bySignature.get(signature);
      bySignature.set(signature, earlier ? uniteCases(earlier, item) : item);
    }
    const cases = [...bySignature]
      .map(([signature, item]) => ({ signature, item, ids: this.facts.typeIds.allOf(item.type) }))
      .sort((a, b) => a.ids.length - b.ids.length);
    const arms = cases.map(
      ({ signature, ids }, index) => `${index < cases.length - 1 ? ids : ""}{${signature}}`,
    );
    return {
      item: { ...choice, cases: cases.map(({ item }) => item) },
      signature: `choose ${this.#operand(choice.args[0])} ${arms.join("")}`,
    };
  }

  #signStep(step: Step): Signed<Step> {
    if (step.kind === "choose") return this.#signChoice(step);
    const operands = step.args.map((operand, index) =>
      step.kind === "call" && this.facts.heldAs(step.callee.parameters[index]) === "none"
        ? "_"
        : this.#operand(operand),
    );
    const target = step.target ? this.#variable(step.target) : "";
    const order = this.facts.sharing.isOrdered(step) ? "ordered" : "";
    return { item: step, signature: `${target}=${step.kind} ${this.#subjectOf(step)} ${operands} ${order}` };
  }

  #subjectOf(step: Step): unknown {
    switch (step.kind) {
      case "call":
        return step.callee.id;
      case "allocate":
        return step.shape.id;
      case "loadGlobal":
      case "storeGlobal":
        return this.#numberOf(step.global);
      case "primitive":
        return [step.name, step.detail, step.name.startsWith("table") ? this.#ownerOfTable(step) : ""];
      case "load":
      case "store":
        return [this.#placeOf(step), step.kind === "store" && step.isPlaceholder];
      default:
        return "";
    }
  }

  /** A field lies at one offset in all families that have the same fields before it. */
  #placeOf({ family, key, args }: Extract<Step, { kind: "load" | "store" }>): unknown {
    if (family.isInTable(key)) return [this.#numberOf(family), this.#numberOf(key), args[1]?.type.kinds];
    const stored = this.facts.storedFields(family);
    return stored.slice(0, stored.findIndex((field) => field.key === key) + 1).map(({ id }) => id);
  }

  #ownerOfTable({ name, args }: Extract<Step, { kind: "primitive" }>): number {
    return this.#numberOf(familyOf(args[name === "tableKeys" ? 1 : 0]));
  }

  #operand({ type, variable }: Operand): string {
    return type.isConstant || variable === undefined ? this.#constant(type) : this.#variable(variable);
  }

  #constant(type: Type): string {
    return `${type.kinds}:${this.#numberOf(type.shapes[0] ?? type.literal)}`;
  }

  #variable(variable: Variable): string {
    const as = this.facts.heldAs(variable);
    if (as === "none") return "";
    return variable.slot === undefined ? `v${this.#numberOf(variable)}` : `${as}${variable.slot}`;
  }

  #numberOf(thing: unknown): number {
    return getOrCreate(this.#numbers, thing, () => this.#numbers.size);
  }
}
