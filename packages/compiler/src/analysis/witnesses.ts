// What `new` gives is a finished object. So only code that got the object from its constructor, directly or from hand
// to hand, can find a field that is not set yet. This follows those hands, by whole functions.

import type { Cell } from "../types/cell.js";
import type { Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import type { Instance } from "./instance.js";
import { isPure } from "./primitives.js";
import { forEachStep, type Step } from "./steps.js";
import type { World } from "./world.js";

/** How a constructor lets go of its object. */
export interface Leaks {
  /** These pass it to a function, or store it. */
  steps: Step[];
  /** These may do anything with it. */
  holders: Instance[];
}

/** The functions that may hold an object of the shape while it is being constructed, or if that has failed. */
export function findWitnesses(world: World, shape: Shape, leaks: Leaks): Set<Instance> | "all" {
  const witnesses = new Set(leaks.holders);
  let isLost = false;
  const mayBeIt = ({ type }: { type: Type }): boolean => type.shapes.includes(shape);

  function addReaders(cell: Cell | undefined): void {
    for (const { instance } of cell?.readers ?? []) witnesses.add(instance as Instance);
  }

  function follow(step: Step): void {
    if (!step.args.some(mayBeIt)) return;
    if (step.kind === "call") witnesses.add(step.callee);
    if (step.kind === "storeGlobal") addReaders(world.cellOf(step.global));
    if (step.kind === "store" && mayBeIt(step.args[1])) {
      for (const { cells, slots } of step.args[0].type.shapes) {
        addReaders(cells.get(step.key));
        addReaders(slots.get(step.key)?.assigned);
      }
    }
    // Arrays and tables are not followed.
    isLost ||= step.kind === "allocate" || (step.kind === "primitive" && !isPure(step.name));
  }

  forEachStep(leaks.steps, follow);
  for (const witness of witnesses) {
    for (const { parts } of witness.reachedPlans()) for (const { steps } of parts) forEachStep(steps, follow);
    if (mayBeIt(witness.returns)) addReaders(witness.returns);
    if (isLost || mayBeIt(witness.throws)) return "all";
  }
  return isLost ? "all" : witnesses;
}
