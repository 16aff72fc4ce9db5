import { instanceDeclaration, recordDeclaration } from "./classes.js";
import { condition, landmark } from "./conditions.js";
import { anyKind, assignment, call, expression } from "./expressions.js";
import { closureDeclaration } from "./functions.js";
import { braces, continued, type Lines } from "./lines.js";
import { listDeclaration, listUpdate } from "./lists.js";
import { loop } from "./loops.js";
import { probe } from "./probes.js";
import type { Scope } from "./scope.js";
import { type Kind, literal, value } from "./values.js";

const MOST_NESTING = 3;

/** The label leads from a line of output to the statement that printed it. */
export function print(scope: Scope, values: string[]): Lines {
  return [`console.log(${[`"${scope.freshName("p")}"`, ...values].join(", ")});`];
}

/** Prints the variables and lists that the scope has beyond those of an outer one. */
export function printState(scope: Scope, outer?: Scope): Lines {
  const variables = scope.variables.slice(outer?.variables.length).map(({ name }) => name);
  const lists = scope.lists.slice(outer?.lists.length).map(({ name }) => `...${name}`);
  return variables.length + lists.length > 0 ? print(scope, [...variables, ...lists]) : [];
}

export function statements(scope: Scope, least: number, most: number): Lines {
  return scope.dice.several(least, most, () => statement(scope)).flat();
}

/** Fills a scope that was made for it. */
export function body(scope: Scope, outer: Scope): Lines {
  return [...statements(scope, 1, 2), ...printState(scope, outer)];
}

export function variableDeclaration(scope: Scope, kind: Kind = anyKind(scope)): Lines {
  const { dice } = scope;
  if (dice.chance(0.5)) {
    const start = value(dice, kind);
    return [`let ${scope.declare(kind, true, [start]).name} = ${literal(start)};`];
  }
  const initial = expression(scope, kind);
  const writable = dice.chance(0.5);
  return [`${writable ? "let" : "const"} ${scope.declare(kind, writable).name} = ${initial};`];
}

function statement(scope: Scope): Lines {
  const { dice, routine } = scope;
  routine.steps += scope.repeats;
  const targets = scope.writable();
  const functions = scope.functions("mixed");
  const canNest = scope.nesting < MOST_NESTING;
  const exits = exitsFrom(scope);
  const printed = () => expression(scope, anyKind(scope));
  return dice.choose(
    [4, () => print(scope, dice.several(1, 3, printed))],
    [3, () => variableDeclaration(scope)],
    targets.length > 0 && [7, () => [`${assignment(scope, scope.recent(targets), 2)};`]],
    functions.length > 0 && [3, () => print(scope, [call(scope, scope.recent(functions), 1)])],
    scope.lists.length > 0 && [2, () => listUpdate(scope)],
    exits.length > 0 && [4, () => [`if (${condition(scope)}) ${dice.pick(exits)()};`]],
    routine.isGenerator && [6, () => yieldStatement(scope)],
    canNest && [3, () => ifStatement(scope)],
    canNest && scope.canRepeat(5) && [5, () => loop(scope)],
    canNest && scope.canRepeat(5) && [2, () => probe(scope)],
    canNest && scope.variables.length > 0 && [1, () => switchStatement(scope)],
    canNest && [2, () => tryStatement(scope)],
    canNest && [1, () => labelledBlock(scope)],
    canNest && [2, () => closureDeclaration(scope)],
    canNest && [1, () => listDeclaration(scope)],
    canNest && [1, () => recordDeclaration(scope)],
    canNest && scope.classes.length > 0 && [2, () => instanceDeclaration(scope)],
  );
}

function exitsFrom(scope: Scope): (() => string)[] {
  const exits = scope.jumps.map((jump) => () => jump);
  if (scope.inFunction) exits.push(() => `return ${expression(scope, scope.routine.result, 1)}`);
  if (scope.isGuarded) {
    const thrown = () => (scope.dice.chance(0.3) ? "new RangeError()" : expression(scope, "mixed", 1));
    exits.push(() => `throw ${thrown()}`);
  }
  return exits;
}

export function yieldStatement(scope: Scope): Lines {
  scope.routine.yields += scope.repeats;
  const text = `yield ${expression(scope, scope.routine.result)};`;
  return scope.dice.chance(0.3) ? [`const ${scope.declare("mixed", false).name} = ${text}`] : [text];
}

function ifStatement(scope: Scope): Lines {
  const first = braces(`if (${condition(scope)})`, body(scope.block(), scope));
  return scope.dice.chance(0.5) ? continued(first, "else", body(scope.block(), scope)) : first;
}

function switchStatement(scope: Scope): Lines {
  const { dice } = scope;
  const subject = scope.recent(scope.variables);
  const isMasked = dice.chance(0.4);
  const heads = dice.several(2, 3, () => `case ${isMasked ? dice.between(0, 3) : landmark(scope, subject)}:`);
  if (dice.chance(0.7)) heads.splice(dice.between(0, heads.length), 0, "default:");
  const clauses = heads.flatMap((head) => {
    const inner = scope.block();
    inner.jumps.push("break");
    const lines = [...print(inner, [subject.name]), ...statements(inner, 0, 1)];
    return braces(head, dice.chance(0.6) ? [...lines, "break;"] : lines);
  });
  return braces(`switch (${subject.name}${isMasked ? " & 3" : ""})`, clauses);
}

function tryStatement(scope: Scope): Lines {
  const { dice } = scope;
  const catches = dice.chance(0.7);
  const attempt = scope.block();
  attempt.isGuarded ||= catches;
  const attempted = statements(attempt, 1, 2);
  if (attempt.isGuarded)
    attempted.push(`if (${condition(attempt)}) throw ${expression(attempt, "mixed", 1)};`);
  let lines = braces("try", [...attempted, ...statements(attempt, 1, 1)]);

  // A handler has to see each variable as it was at the throw.
  const changed = () =>
    scope
      .writable()
      .slice(-3)
      .map(({ name }) => name);
  if (catches) {
    const handler = scope.block();
    const caught = handler.declare("mixed", false).name;
    lines = continued(lines, "catch (error)", [
      `const ${caught} = error instanceof Error ? error.name : error;`,
      ...print(handler, [caught, ...changed()]),
      ...statements(handler, 0, 1),
    ]);
  }
  if (catches && dice.chance(0.5)) return lines;
  return continued(lines, "finally", [...print(scope, changed()), ...statements(scope.block(), 1, 1)]);
}

function labelledBlock(scope: Scope): Lines {
  const label = scope.freshName("block");
  const inner = scope.block();
  inner.jumps.push(`break ${label}`);
  const start = statements(inner, 1, 1);
  return braces(`${label}:`, [...start, `if (${condition(inner)}) break ${label};`, ...body(inner, scope)]);
}
