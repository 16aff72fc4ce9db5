import type { Refusal } from "../diagnostics.js";
import type { Global } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import type { Family, Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import type { Instance } from "./instance.js";
import type { PrimitiveName } from "./primitives.js";

/** An SSA value, or a temporary that lives within one instruction. */
export interface Variable {
  type: Type;
  /** Only temporaries have one. Two that are never needed together may share it. */
  readonly slot?: number;
}

/** A value whose type may be narrower than its variable's. One of a constant type needs no variable. */
export interface Operand {
  readonly type: Type;
  readonly variable?: Variable;
}

export interface Case {
  /** The cases of a choice differ in their type ids. */
  type: Type;
  steps: Step[];
}

/** The comment on each gives its operands. */
export type Action =
  /** [value] */
  | { kind: "copy" }
  | { kind: "parameter"; index: number }
  /** One for each parameter of the callee. */
  | { kind: "call"; callee: Instance }
  | { kind: "primitive"; name: PrimitiveName; detail?: string }
  /** For an array, [...elements]; for a buffer, [length], or [a literal string of its bytes]. */
  | { kind: "allocate"; shape: Shape }
  /** [object] */
  | { kind: "load"; family: Family; key: Key }
  /** [object, value]. A placeholder declares a field, whose type need not admit the value. */
  | { kind: "store"; family: Family; key: Key; isPlaceholder: boolean; isFirstValue: boolean }
  | { kind: "loadGlobal"; global: Global }
  /** [value] */
  | { kind: "storeGlobal"; global: Global }
  /** [subject]. The last step of each case that completes assigns the result. */
  | { kind: "choose"; cases: Case[]; result: Variable }
  | { kind: "catch" }
  | { kind: "refuse"; refusal: Refusal }
  /** The types show that control never gets here. */
  | { kind: "unreachable" };

/** What an IR instruction comes to for the types that reach it. A step does no conversion or dispatch. */
export type Step = Action & { args: Operand[]; type: Type; target?: Variable };

/** Completes the action in place. Copying one with `...` is many times slower, since they have so many forms. */
export function stepOf(action: Action, args: Operand[], type: Type, target: Variable | undefined): Step {
  const step = action as Step;
  step.args = args;
  step.type = type;
  step.target = target;
  return step;
}

export function forEachStep(steps: readonly Step[], visit: (step: Step) => void): void {
  for (const step of steps) {
    visit(step);
    if (step.kind === "choose") for (const inner of step.cases) forEachStep(inner.steps, visit);
  }
}

export function someStep(steps: readonly Step[], test: (step: Step) => boolean): boolean {
  return steps.some(
    (step) =>
      test(step) || (step.kind === "choose" && step.cases.some((inner) => someStep(inner.steps, test))),
  );
}

export function calleesOf(steps: readonly Step[]): Instance[] {
  const callees: Instance[] = [];
  forEachStep(steps, (step) => {
    if (step.kind === "call") callees.push(step.callee);
  });
  return callees;
}

/** The variable that must hold the operand at run time, if any. */
export function variableOf({ type, variable }: Operand): Variable | undefined {
  return type.isConstant ? undefined : variable;
}
