import { anyKind, expression } from "./expressions.js";
import type { Scope, Variable } from "./scope.js";
import { literal, value } from "./values.js";

const orderings = ["<", "<=", ">", ">="];
const equalities = ["===", "!==", "==", "!="];
const typeNames = ["number", "number", "string", "boolean", "undefined", "object"];
const predicates = ["Number.isInteger", "Number.isSafeInteger", "Number.isFinite", "Number.isNaN", "isNaN"];

/** A boolean expression. */
export function condition(scope: Scope, depth = 1): string {
  const { dice } = scope;
  const operand = () => expression(scope, anyKind(scope), depth);
  const part = () => condition(scope, depth - 1);
  return dice.choose(
    scope.variables.length > 0 && [7, () => testOf(scope, scope.recent(scope.variables))],
    [3, () => `(${operand()} ${dice.pick([...orderings, ...equalities])} ${operand()})`],
    depth > 0 && [2, () => `(${part()} ${dice.pick(["&&", "||"])} ${part()})`],
    depth > 0 && [1, () => `(!${part()})`],
  );
}

/** A constant at or next to a value that the variable takes, where an error of one shows. */
export function landmark({ dice }: Scope, { kind, landmarks }: Variable): string {
  if (landmarks === undefined || dice.chance(0.1)) return literal(dice.chance(0.4) ? 0 : value(dice, kind));
  const chosen = dice.pick(landmarks);
  if (typeof chosen !== "number" || dice.chance(0.6)) return literal(chosen);
  return literal(chosen + dice.pick([-1, 1, -0.5, 0.5]));
}

/** A test from which the compiler may learn something about the variable, in either branch. */
export function testOf(scope: Scope, variable: Variable): string {
  const { dice } = scope;
  const { name, kind } = variable;
  const bound = () => landmark(scope, variable);
  const other = () => scope.recent(scope.variables).name;
  const isMixed = kind === "mixed";
  return dice.choose(
    [6, () => `(${name} ${dice.pick(orderings)} ${bound()})`],
    [2, () => `(${bound()} ${dice.pick(orderings)} ${name})`],
    // Not the same as the opposite ordering, for NaN and undefined.
    [2, () => `(!(${name} ${dice.pick(orderings)} ${bound()}))`],
    [
      2,
      () => `(${name} ${dice.pick([">", ">="])} ${bound()} && ${name} ${dice.pick(["<", "<="])} ${bound()})`,
    ],
    [3, () => `(${name} ${dice.pick(equalities)} ${bound()})`],
    [3, () => `(${name} ${dice.pick([...orderings, ...equalities])} ${other()})`],
    // These hold for -0 as well.
    [1, () => dice.pick([`(${name} === 0)`, `(${name} >= 0)`, `(${name} === (${name} | 0))`])],
    [2, () => dice.pick([`(!${name})`, `(!!${name})`])],
    [1, () => dice.pick([`Object.is(${name}, -0)`, `(${name} !== ${name})`])],
    kind !== "integer" && [2, () => `${dice.pick(predicates)}(${name})`],
    isMixed && [6, () => `(typeof ${name} ${dice.pick(["===", "!=="])} "${dice.pick(typeNames)}")`],
    isMixed && [4, () => `(${name} ${dice.pick(equalities)} ${dice.pick(["null", "undefined"])})`],
  );
}
