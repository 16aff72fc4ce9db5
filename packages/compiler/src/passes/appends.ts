import type { PrimitiveName } from "../analysis/primitives.js";
import type { Block, Operation, TypedFunction } from "../typed/ir.js";
import { UNDEFINED } from "../types/type.js";

const STEPS: PrimitiveName[] = ["growArray", "setElement", "countElement"];

/** The one operation that does the three steps from that index on, if they are those of an append. */
function appendAt({ operations }: Block, index: number): Operation | undefined {
  const array = operations[index].args[0]?.register;
  const isStep = (name: PrimitiveName, step: Operation | undefined): boolean =>
    step?.kind === "primitive" && step.name === name && step.args[0].register === array;
  if (!STEPS.every((name, order) => isStep(name, operations[index + order]))) return undefined;
  const { args, position } = operations[index + 1];
  return { kind: "primitive", name: "append", args: [args[0], args[2]], type: UNDEFINED, position };
}

/** Appends to an array with one call, so that neither the array nor the element need be among the caller's roots. */
export function appendInOneCall({ blocks }: TypedFunction): void {
  for (const block of blocks) {
    for (let index = 0; index < block.operations.length; index++) {
      const append = appendAt(block, index);
      if (append) block.operations.splice(index, STEPS.length, append);
    }
  }
}
