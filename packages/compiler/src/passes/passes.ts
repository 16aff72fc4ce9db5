import type { Optimizations } from "../optimizations.js";
import type { TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { simplifyBranches } from "./branches.js";
import { propagateCopies } from "./copies.js";
import { lowerCoroutines } from "./coroutines.js";
import { removeDeadCode } from "./dead-code.js";
import { boundHeap } from "./heap-bound.js";
import { allocateQuickly } from "./quick-allocation.js";
import { insertRoots } from "./roots.js";
import { placeOnStack } from "./stack-objects.js";
import { boundTailCalls } from "./tail-calls.js";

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

/** In the order in which they run. Each has a fixture in `test/passes/`. */
export const passes: readonly Pass[] = [
  { name: "simplify", run: onEachFunction(...tidy, ...tidy) },
  { name: "coroutines", run: lowerCoroutines },
  { name: "stack-objects", needs: "stackObjects", run: placeOnStack },
  { name: "tail-calls", run: boundTailCalls },
  { name: "heap-bound", run: boundHeap },
  { name: "quick-allocation", needs: "fastPaths", run: allocateQuickly },
  { name: "roots", run: insertRoots },
];
