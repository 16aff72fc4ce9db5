import type { Optimizations } from "../optimizations.js";
import type { TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { appendInOneCall } from "./appends.js";
import { simplifyBranches } from "./branches.js";
import { allocateInConstructors } from "./constructors.js";
import { propagateCopies } from "./copies.js";
import { lowerCoroutines } from "./coroutines.js";
import { removeDeadCode } from "./dead-code.js";
import { computeInSingle } from "./floats.js";
import { joinTexts } from "./formats.js";
import { boundHeap } from "./heap-bound.js";
import { allocateWithFields } from "./initializers.js";
import { inlineSmallFunctions } from "./inline.js";
import { allocateQuickly } from "./quick-allocation.js";
import { insertRoots } from "./roots/roots.js";
import { speculateInLoops } from "./speculation/speculate.js";
import { placeOnStack } from "./stack-objects.js";
import { boundTailCalls } from "./tail-calls.js";
import { dropZeroStores } from "./zeros.js";

export interface Pass {
  readonly name: string;
  /** It runs only if this optimization is on. */
  readonly needs?: keyof Optimizations;
  run(program: TypedProgram): void;
}

function onEachFunction(...rewrites: ((fn: TypedFunction) => void)[]): Pass["run"] {
  return ({ functions }) => {
    for (const fn of functions) for (const rewrite of rewrites) rewrite(fn);
  };
}

const tidy = [simplifyBranches, propagateCopies, removeDeadCode];

/** The first round may show the outcome of further tests. */
function tidyTwice(fn: TypedFunction): void {
  for (const step of tidy) step(fn);
  if (fn.blocks.length > 1) for (const step of tidy) step(fn);
}

/** For a pass that gives the functions that it changed. */
function thenTidy(rewrite: (program: TypedProgram) => TypedFunction[]): Pass["run"] {
  return (program) => {
    for (const fn of rewrite(program)) tidyTwice(fn);
  };
}

/** In the order in which they run. Each has a fixture in `test/passes/`. */
export const passes: readonly Pass[] = [
  { name: "simplify", run: onEachFunction(tidyTwice) },
  { name: "inline", needs: "inlining", run: thenTidy(inlineSmallFunctions) },
  { name: "speculate", needs: "speculation", run: thenTidy(speculateInLoops) },
  { name: "floats", run: onEachFunction(computeInSingle, removeDeadCode) },
  { name: "coroutines", run: lowerCoroutines },
  { name: "stack-objects", needs: "stackObjects", run: placeOnStack },
  { name: "tail-calls", run: boundTailCalls },
  { name: "heap-bound", run: boundHeap },
  { name: "quick-allocation", needs: "fastPaths", run: allocateQuickly },
  { name: "formats", run: joinTexts },
  { name: "appends", run: onEachFunction(appendInOneCall) },
  { name: "constructors", run: allocateInConstructors },
  { name: "initializers", run: allocateWithFields },
  { name: "zeros", run: dropZeroStores },
  { name: "roots", run: insertRoots },
];
