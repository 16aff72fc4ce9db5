import { condition } from "./conditions.js";
import { type Callable, includes, type Scope, type Variable } from "./scope.js";
import { edge, integer, type Kind, kinds, literal, value } from "./values.js";

const bitwiseOperators = ["&", "|", "^", "<<", ">>", ">>>"];
const roundings = ["Math.floor", "Math.trunc", "Math.ceil", "Math.round"];

/** Keeps strings short, whatever a loop does with them. */
export const CLIP = 'const clip = (value) => (typeof value === "string" ? value.slice(0, 12) : value);';

export function anyKind({ dice }: Scope): Kind {
  return dice.pick<Kind>(["integer", "integer", ...kinds]);
}

/** The result is safe as an operand: it is parenthesized where it has to be. */
export function expression(scope: Scope, kind: Kind, depth = 2): string {
  if (depth <= 0) return leaf(scope, kind);
  const { dice } = scope;
  const operand = () => expression(scope, kind, depth - dice.between(1, 2));
  const functions = scope.functions(kind);
  const targets = scope.writable(kind);
  return dice.choose(
    [2, () => leaf(scope, kind)],
    [kind === "integer" ? 14 : 4, () => integerOperation(scope, depth - 1)],
    kind !== "integer" && [kind === "number" ? 10 : 3, () => numberOperation(scope, depth - 1)],
    kind === "mixed" && [8, () => mixedOperation(scope, depth - 1)],
    [2, () => `(${condition(scope, depth - 1)} ? ${operand()} : ${operand()})`],
    [1, () => `(${operand()} ${dice.pick(["&&", "||", "??"])} ${operand()})`],
    functions.length > 0 && [3, () => call(scope, scope.recent(functions), depth - 1)],
    targets.length > 0 && [1, () => `(${assignment(scope, scope.recent(targets), depth - 1)})`],
  );
}

function leaf(scope: Scope, kind: Kind): string {
  const variables = scope.readable(kind);
  if (variables.length > 0 && scope.dice.chance(0.75)) return scope.recent(variables).name;
  return literal(value(scope.dice, kind));
}

function divisor(scope: Scope, operand: () => string): string {
  const { dice } = scope;
  return dice.choose(
    [2, operand],
    [3, () => literal(dice.pick([-1, 2, -2, 3, 7, 10, 256, 1000, 1_000_000]))],
    [1, () => literal(edge(dice))],
  );
}

/** Gives an expression a range again, as programs do. */
export function bounded(scope: Scope, text: string): string {
  const { dice } = scope;
  const limit = () => Math.abs(edge(dice)) - dice.between(0, 1);
  return dice.choose(
    [3, () => `(${text} | 0)`],
    [3, () => `(${text} >>> 0)`],
    [2, () => `(${text} & ${limit()})`],
    [2, () => `(${text} % ${limit()})`],
    [1, () => `Math.max(${literal(dice.pick([0, -limit()]))}, Math.min(${text}, ${limit()}))`],
  );
}

function integerOperation(scope: Scope, depth: number): string {
  const { dice } = scope;
  const operand = () => expression(scope, "integer", depth);
  const coerced = () => expression(scope, anyKind(scope), depth);
  const quotient = () => `(${operand()} / ${divisor(scope, operand)})`;
  const shiftCount = () => literal(dice.pick([0, 1, 8, 16, 24, 30, 31, 32, 33, -1]));
  const lists = scope.lists.filter((list) => list.kind === "integer");
  return dice.choose(
    [8, () => `(${operand()} ${dice.pick(["+", "-", "*"])} ${operand()})`],
    [2, () => `(${operand()} ${dice.pick(["+", "-"])} 1)`],
    [2, () => bounded(scope, `(${operand()} ${dice.pick(["+", "-", "*", "*"])} ${operand()})`)],
    [4, () => `(${coerced()} ${dice.pick(bitwiseOperators)} ${coerced()})`],
    [3, () => `(${operand()} ${dice.pick(["<<", ">>", ">>>"])} ${shiftCount()})`],
    [3, () => `(${operand()} % ${divisor(scope, operand)})`],
    [2, () => `${dice.pick(roundings)}${quotient()}`],
    [1, () => `(${quotient()} ${dice.pick(["|", ">>>"])} 0)`],
    [2, () => `(${dice.pick(["-", "-", "~"])}${operand()})`],
    [2, () => `Math.${dice.pick(["min", "max", "imul"])}(${operand()}, ${operand()})`],
    [2, () => `Math.${dice.pick(["abs", "abs", "sign", "clz32"])}(${operand()})`],
    // Powers that are exact in any library.
    [
      1,
      () => dice.pick([`(2 ** (${operand()} & 63))`, `(((${operand()} | 0) % 8) ** ${dice.between(0, 3)})`]),
    ],
    [1, () => `(+${condition(scope, depth)})`],
    scope.lists.length > 0 && [1, () => `${scope.recent(scope.lists).name}.length`],
    lists.length > 0 && [2, () => `(${element(scope, scope.recent(lists).name, depth)} ?? 0)`],
  );
}

function numberOperation(scope: Scope, depth: number): string {
  const { dice } = scope;
  const operand = () => expression(scope, "number", depth);
  const coerced = () => expression(scope, "mixed", depth);
  return dice.choose(
    [5, () => `(${operand()} ${dice.pick(["+", "-", "*"])} ${operand()})`],
    [4, () => `(${operand()} ${dice.pick(["/", "/", "%"])} ${divisor(scope, operand)})`],
    [2, () => `(${coerced()} ${dice.pick(["-", "*", "/", "%"])} ${coerced()})`],
    [2, () => `(${dice.pick(["+", "-"])}${coerced()})`],
    // Tells -0 from 0 where nothing prints the zero itself.
    [1, () => `(1 / ${expression(scope, "integer", depth)})`],
    [
      3,
      () => `${dice.pick([...roundings, "Math.abs", "Math.sign", "Math.fround", "Math.sqrt"])}(${operand()})`,
    ],
    [2, () => `Math.${dice.pick(["min", "max"])}(${operand()}, ${coerced()})`],
  );
}

function mixedOperation(scope: Scope, depth: number): string {
  const { dice } = scope;
  const operand = () => expression(scope, "mixed", depth);
  return dice.choose(
    [4, () => `clip(${operand()} + ${operand()})`],
    [3, () => `(${operand()} ${dice.pick(["&&", "||", "??"])} ${operand()})`],
    [2, () => condition(scope, depth)],
    [1, () => `(typeof ${operand()})`],
    [1, () => `String(${operand()})`],
    [1, () => `\`\${${operand()}}\`[${index(scope, depth)}]`],
    [1, () => `(${operand()})${scope.isGuarded ? "." : "?."}length`],
    scope.lists.length > 0 && [4, () => element(scope, scope.recent(scope.lists).name, depth)],
  );
}

/** Mostly in bounds or just outside them. */
function index(scope: Scope, depth: number): string {
  const operand = () => expression(scope, "integer", depth);
  return scope.dice.choose(
    [3, () => `${operand()} & ${scope.dice.pick([1, 3, 7])}`],
    [2, () => `${operand()} % 4`],
    [2, () => expression(scope, "number", depth)],
  );
}

export function element(scope: Scope, list: string, depth: number): string {
  return `${list}[${index(scope, depth)}]`;
}

export function call(scope: Scope, callable: Callable, depth: number): string {
  scope.countCall(callable);
  const args = callable.parameters.map((kind) => expression(scope, kind, depth));
  if (callable.parameters.at(-1) === "mixed" && scope.dice.chance(0.2)) args.pop();
  return `${callable.name}(${args.join(", ")})`;
}

export function assignment(scope: Scope, { name, kind }: Variable, depth: number): string {
  const { dice } = scope;
  const operand = () => expression(scope, kind, depth);
  const step = () => `(${name} ${dice.pick(["+", "-", "*"])} ${expression(scope, "integer", depth)})`;
  const isNumeric = includes("number", kind);
  return dice.choose(
    [5, () => `${name} = ${operand()}`],
    [1, () => `${name} = ${literal(integer(dice))}`],
    [2, () => dice.pick([`${name}++`, `${name}--`, `++${name}`, `--${name}`])],
    [2, () => `${name} ${dice.pick(bitwiseOperators)}= ${operand()}`],
    [1, () => `${name} ${dice.pick(["&&", "||", "??"])}= ${operand()}`],
    isNumeric && [3, () => `${name} = ${bounded(scope, step())}`],
    isNumeric && [3, () => `${name} ${dice.pick(["+", "+", "-", "*"])}= ${operand()}`],
    kind !== "integer" && [1, () => `${name} ${dice.pick(["-", "/", "%"])}= ${operand()}`],
  );
}
