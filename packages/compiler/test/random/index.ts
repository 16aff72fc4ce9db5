import { classDeclarations, instanceDeclaration } from "./classes.js";
import { Dice } from "./dice.js";
import { CLIP } from "./expressions.js";
import { functionDeclaration } from "./functions.js";
import { braces, type Lines } from "./lines.js";
import { listDeclaration } from "./lists.js";
import { loop } from "./loops.js";
import { arithmetic, comparisons, probe } from "./probes.js";
import { newRoutine, Scope } from "./scope.js";
import { printState, statements, variableDeclaration } from "./statements.js";
import { kinds } from "./values.js";

/** A function that runs once. Its variables are locals, which the compiler tracks more closely than globals. */
function section(scope: Scope, fill: (inner: Scope) => Lines): Lines {
  const name = scope.freshName("section");
  const inner = scope.functionBody(newRoutine());
  // An early return would skip most of it.
  inner.inFunction = false;
  return [...braces(`function ${name}()`, fill(inner)), `${name}();`];
}

function scenario(inner: Scope, outer: Scope): Lines {
  const { dice } = inner;
  return [
    ...dice.several(2, 3, () => variableDeclaration(inner)).flat(),
    ...(inner.classes.length > 0 && dice.chance(0.7) ? instanceDeclaration(inner) : []),
    ...loop(inner),
    ...statements(inner, 2, 3),
    ...printState(inner, outer),
  ];
}

/**
 * A JavaScript program that ends by itself, fits a micro:bit, and prints much of its state. It prints nothing
 * that may differ between engines.
 */
export function generateProgram(seed: number): string {
  const dice = new Dice(seed);
  const scope = new Scope(dice);
  const parts = [
    [CLIP],
    kinds.flatMap((kind) => variableDeclaration(scope, kind)),
    listDeclaration(scope),
    ...dice.several(1, 2, () => functionDeclaration(scope, false)),
    dice.chance(0.5) ? functionDeclaration(scope, true) : [],
    dice.chance(0.5) ? classDeclarations(scope) : [],
    section(scope, arithmetic),
    section(scope, comparisons),
    ...dice.several(2, 3, () => section(scope, probe)),
    ...Array.from({ length: 2 }, () => [
      ...section(scope, (inner) => scenario(inner, scope)),
      ...printState(scope),
    ]),
  ];
  return `${parts.flat().join("\n")}\n`;
}
