// Code that is aimed at range analysis and narrowing: it takes a variable through the ends of a known range,
// and prints results that go wrong if the compiler believes the range to be any smaller.
import { landmark, testOf } from "./conditions.js";
import { bounded, expression } from "./expressions.js";
import { braces, continued, type Lines } from "./lines.js";
import { assemble, countingFrame, type LoopFrame, tableFrame } from "./loops.js";
import type { Scope, Variable } from "./scope.js";
import { print } from "./statements.js";
import { edge, type Kind, kinds, literal, value } from "./values.js";

const operators = ["+", "-", "*", "*", "/", "%", "%", "&", "|", "^", "<<", ">>", ">>>"];

/** Moves a value that the variable takes onto the edge of a representation. */
function ontoEdge({ dice }: Scope, { name, landmarks = [] }: Variable): string {
  const integers = landmarks.filter(Number.isSafeInteger) as number[];
  const from = integers.length > 0 ? dice.pick(integers) : 0;
  return `(${name} + ${literal(dice.pick([2 ** 31, 2 ** 32, -1, -(2 ** 31) - 1, edge(dice)]) - from)})`;
}

/** Uses a result further, so that its range matters and not only its value. */
function consume(scope: Scope, text: string): string {
  const { dice } = scope;
  return dice.choose(
    [6, () => text],
    [2, () => bounded(scope, text)],
    [2, () => `(${text} ${dice.pick(["+", "-", "*"])} ${literal(dice.pick([1, -1, 2, edge(dice)]))})`],
    [1, () => `${dice.pick(["Math.floor", "Math.trunc", "Math.abs", "-"])}(${text})`],
    [1, () => `(${text} ${dice.pick(["<", ">=", "==="])} ${literal(dice.pick([0, edge(dice)]))})`],
  );
}

function observe(scope: Scope, variable: Variable): Lines {
  const { dice } = scope;
  const { name } = variable;
  const result = () =>
    dice.choose(
      [4, () => ontoEdge(scope, variable)],
      [3, () => `(${name} ${dice.pick(operators)} ${dice.pick([name, "1", "(-1)", "2", "0"])})`],
      [1, () => `(${dice.pick(["-", "~", "+", "!", "typeof ", "1 / "])}${name})`],
      [1, () => `(${name} ${dice.pick(["<", ">", "==="])} ${landmark(scope, variable)})`],
    );
  return print(scope, [name, ...dice.several(2, 3, () => consume(scope, result()))]);
}

function sweep(scope: Scope, kind?: Kind): [LoopFrame, Variable] {
  const frame = kind || scope.dice.chance(0.7) ? tableFrame(scope, kind) : countingFrame(scope);
  return [frame, frame.inner.variables[frame.inner.variables.length - 1]];
}

/** Every corner of two ranges, through the operators. */
function corners(scope: Scope): Lines {
  const { dice } = scope;
  const [outer, left] = sweep(scope);
  const [nested, right] = sweep(outer.inner);
  const { inner } = nested;
  const result = () =>
    dice.choose(
      [8, () => `(${left.name} ${dice.pick(operators)} ${right.name})`],
      [1, () => `Math.${dice.pick(["min", "max", "imul"])}(${left.name}, ${right.name})`],
      [1, () => `Math.${dice.pick(["floor", "trunc"])}(${left.name} / ${right.name})`],
    );
  const lines = print(inner, [left.name, right.name, ...dice.several(3, 5, () => consume(inner, result()))]);
  if (dice.chance(0.5)) {
    const test = `${left.name} ${dice.pick(["<", "<=", ">", ">=", "===", "!==", "=="])} ${right.name}`;
    lines.push(...continued(braces(`if (${test})`, observe(inner, left)), "else", observe(inner, right)));
  }
  return assemble(outer, assemble(nested, lines));
}

/** Each arithmetic operator, where `corners` leaves the choice to chance. */
export function arithmetic(scope: Scope): Lines {
  const { dice } = scope;
  const [outer, { name: left }] = sweep(scope, dice.pick<Kind>(["integer", "integer", "integer", "number"]));
  const [nested, { name: right }] = sweep(outer.inner, "integer");
  const unary = [`(-${left})`, `Math.abs(${left})`, `(${left} + 1)`, `(${left} - 1)`];
  const binary = [
    ...["+", "-", "*", "/", "%"].map((operator) => `(${left} ${operator} ${right})`),
    `Math.${dice.pick(["floor", "trunc"])}(${left} / ${right})`,
    `Math.${dice.pick(["min", "max"])}(${left}, ${right})`,
  ];
  const show = (results: string[]) => results.map((result) => consume(scope, result));
  const pairs = assemble(nested, print(scope, [right, ...show(binary)]));
  return assemble(outer, [...print(scope, [left, ...show(unary)]), ...pairs]);
}

/** Both branches of several comparisons with one bound. NaN, -0, null and undefined pass some and fail others. */
export function comparisons(scope: Scope): Lines {
  const { dice } = scope;
  const [frame, variable] = sweep(scope, dice.pick<Kind>(["number", "mixed"]));
  const { name } = variable;
  const bound = dice.chance(0.5) ? "0" : landmark(scope, variable);
  const use = () => dice.pick([name, name, `(${name} + 1)`, `(-${name})`, ontoEdge(scope, variable)]);
  const results = ["<", "<=", ">", ">=", "===", "=="].map((operator) => {
    const test = `${name} ${operator} ${bound}`;
    return dice.chance(0.5) ? `${test} ? ${use()} : 7` : `${test} ? 7 : ${use()}`;
  });
  return assemble(frame, print(scope, [name, ...results]));
}

/** A chain of tests, with what each leaves of the range. */
function narrowing(scope: Scope): Lines {
  const [frame, variable] = sweep(scope);
  const { inner } = frame;
  let lines = braces(`if (${testOf(inner, variable)})`, observe(inner, variable));
  if (scope.dice.chance(0.5))
    lines = continued(lines, `else if (${testOf(inner, variable)})`, observe(inner, variable));
  return assemble(frame, continued(lines, "else", observe(inner, variable)));
}

/** A test whose finding is out of date by the time of the use. */
function staleNarrowing(scope: Scope): Lines {
  const { dice } = scope;
  const [frame, source] = sweep(scope);
  const { inner } = frame;
  const kind: Kind = dice.pick(kinds.slice(kinds.indexOf(source.kind)));
  const holder = inner.freshName("held");
  const [declaration, name] = dice.pick([
    [`let ${holder} = ${source.name};`, holder],
    [`let ${holder} = ${source.name};`, holder],
    [`const ${holder} = { value: ${source.name} };`, `${holder}.value`],
    [`const ${holder} = [${source.name}];`, `${holder}[0]`],
  ]);
  const variable = { name, kind, writable: true, landmarks: source.landmarks };
  const change = dice.choose(
    [3, () => `${name} = ${literal(value(dice, kind))}`],
    [1, () => `${name} = ${expression(inner, kind, 1)}`],
    [1, () => `${name}${dice.pick(["++", "--"])}`],
  );
  const spoil = dice.pick([
    `(${change})`,
    `(() => (${change}))()`,
    `[0].map(() => (${change}))[0]`,
    `({ get value() { return (${change}); } }).value`,
    `(+{ valueOf: () => (${change}) })`,
  ]);
  const test = testOf(inner, variable);
  const use = () => observe(inner, variable);
  const branch = dice.choose(
    [2, () => braces(`if (${test})`, [`${spoil};`, ...use()])],
    [1, () => braces(`if (${test} && (${spoil}, true))`, use())],
    [
      2,
      () =>
        braces(
          `if (${name} ${dice.pick(["<", ">=", "==="])} (${spoil}, ${landmark(inner, variable)}))`,
          use(),
        ),
    ],
  );
  return assemble(frame, [declaration, ...continued(branch, "else", use())]);
}

export function probe(scope: Scope): Lines {
  scope.routine.steps += scope.repeats * 10;
  return scope.dice.choose(
    scope.canRepeat(25) && [3, () => corners(scope)],
    [3, () => narrowing(scope)],
    [2, () => staleNarrowing(scope)],
  );
}
