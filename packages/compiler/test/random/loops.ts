import { condition } from "./conditions.js";
import { anyKind, assignment, call, expression } from "./expressions.js";
import { braces, type Lines } from "./lines.js";
import { MOST_ELEMENTS } from "./lists.js";
import { newRoutine, type Scope } from "./scope.js";
import { body, print } from "./statements.js";
import { arrayLiteral, edge, type Kind, literal, table } from "./values.js";

/** All of a loop but its body. No body can change what ends the loop. */
export interface LoopFrame {
  inner: Scope;
  before?: string;
  head: string;
  tail?: string;
}

export function tableFrame(scope: Scope, kind: Kind = anyKind(scope)): LoopFrame {
  const values = table(scope.dice, kind);
  const inner = scope.loopBody(values.length);
  const writable = scope.dice.chance(0.3);
  const { name } = inner.declare(kind, writable, values);
  return { inner, head: `for (${writable ? "let" : "const"} ${name} of ${arrayLiteral(values)})` };
}

/** Counts up to an edge, or across it. The step after the last trip may be the one that overflows. */
export function countingFrame(scope: Scope): LoopFrame {
  const { dice } = scope;
  const trips = dice.between(2, 5);
  const step = dice.pick([1, 1, 1, -1, -1, 2, -3, 2 ** 30, -(2 ** 31)]);
  const centre = dice.chance(0.35) ? 0 : edge(dice);
  // Past 2 ** 53 a step of one would never arrive.
  const reach = 2 ** 53 - Math.abs(step) * (trips + 2);
  const first = Math.max(-reach, Math.min(reach, centre)) - step * dice.between(0, trips);
  const values = Array.from({ length: trips }, (_, trip) => first + step * trip);
  const last = values[trips - 1];

  const inner = scope.loopBody(trips);
  const { name } = inner.declare("integer", false, values);
  const ordering = step > 0 ? "<" : ">";
  const test = dice.pick([
    `${name} ${ordering} ${literal(last + Math.sign(step))}`,
    `${name} ${ordering}= ${literal(last)}`,
    `${name} !== ${literal(last + step)}`,
  ]);
  const update = Math.abs(step) === 1 ? `${name}${step > 0 ? "++" : "--"}` : `${name} += ${literal(step)}`;
  if (dice.chance(0.7)) return { inner, head: `for (let ${name} = ${literal(first)}; ${test}; ${update})` };
  scope.variables.push({ name, kind: "integer", writable: false, landmarks: [last, last + step] });
  return { inner, before: `let ${name} = ${literal(first)};`, head: `for (; ${test}; ${update})` };
}

function growingFrame(scope: Scope): LoopFrame {
  const factor = 2 ** scope.dice.pick([8, 12, 16]) - scope.dice.between(0, 1);
  const values = [1, factor, factor ** 2, factor ** 2 * factor, factor ** 2 * factor ** 2];
  const inner = scope.loopBody(values.length);
  const { name } = inner.declare("integer", false, values);
  return { inner, head: `for (let ${name} = 1; ${name} <= ${values[4]}; ${name} *= ${factor})` };
}

function fuelledFrame(scope: Scope): LoopFrame {
  const { dice } = scope;
  const trips = dice.between(2, 4);
  const { name } = scope.declare("integer", false, [-1, 0, 1, trips]);
  const inner = scope.loopBody(trips + 1);
  const test = dice.chance(0.5) ? `${name}-- > 0` : `${name}-- > 0 && ${condition(inner)}`;
  const before = `let ${name} = ${trips};`;
  if (dice.chance(0.6)) return { inner, before, head: `while (${test})` };
  return { inner, before, head: "do", tail: ` while (${test});` };
}

function listFrame(scope: Scope): LoopFrame {
  const list = scope.recent(scope.lists).name;
  const inner = scope.loopBody(MOST_ELEMENTS);
  // Mixed, because of holes, and because the body may shorten the array.
  if (scope.dice.chance(0.3))
    return { inner, head: `for (const ${inner.declare("mixed", false).name} of ${list})` };
  const { name } = inner.declare("integer", false, [0, 1, 3]);
  for (const index of [`${name} ${scope.dice.pick(["+", "-"])} 1`, name]) {
    inner.variables.push({ name: `${list}[${index}]`, kind: "mixed", writable: false });
  }
  return {
    inner,
    head: `for (let ${name} = 0; ${name} ${scope.dice.pick(["<", "<="])} ${list}.length; ${name}++)`,
  };
}

function generatorsFor(scope: Scope) {
  return scope.callables.filter((callable) => {
    const { isGenerator, yields } = callable.routine;
    return isGenerator && scope.canCall(callable) && scope.canRepeat(yields);
  });
}

function generatorFrame(scope: Scope): LoopFrame {
  const generator = scope.recent(generatorsFor(scope));
  const source = call(scope, generator, 1);
  const inner = scope.loopBody(generator.routine.yields);
  return { inner, head: `for (const ${inner.declare(generator.routine.result, false).name} of ${source})` };
}

export function assemble({ before, head, tail }: LoopFrame, lines: Lines): Lines {
  return [...(before ? [before] : []), ...braces(head, lines, tail)];
}

/** Closures that outlive their trip of the loop, and run after it. */
function withLateClosures(scope: Scope, frame: LoopFrame, lines: Lines): Lines {
  const late = scope.freshName("late");
  const inner = frame.inner.functionBody(newRoutine());
  inner.callables = [];
  const targets = inner.writable();
  const result =
    targets.length > 0 ? assignment(inner, inner.recent(targets), 1) : expression(inner, "mixed");
  return [
    `const ${late} = [];`,
    ...assemble(frame, [...lines, `if (${late}.length < 3) ${late}.push(() => (${result}));`]),
    ...braces(`for (const run of ${late})`, print(scope, ["run()", "run()"])),
  ];
}

export function loop(scope: Scope): Lines {
  const { dice } = scope;
  const frame = dice.choose(
    [4, () => tableFrame(scope)],
    [4, () => countingFrame(scope)],
    [1, () => growingFrame(scope)],
    [2, () => fuelledFrame(scope)],
    scope.lists.length > 0 && [3, () => listFrame(scope)],
    generatorsFor(scope).length > 0 && [5, () => generatorFrame(scope)],
  );
  const { inner } = frame;
  inner.jumps.push("break", "continue");
  if (dice.chance(0.4)) {
    const label = scope.freshName("loop");
    inner.jumps.push(`break ${label}`, `continue ${label}`);
    frame.head = `${label}: ${frame.head}`;
  }
  // A value that goes round the loop makes the analysis widen its range.
  const targets = inner.writable();
  const carried = targets.length > 0 ? inner.recent(targets) : undefined;
  const start = carried ? [`${assignment(inner, carried, 1)};`, ...print(inner, [carried.name])] : [];
  const lines = [...start, ...body(inner, scope)];
  return dice.chance(0.15) ? withLateClosures(scope, frame, lines) : assemble(frame, lines);
}
