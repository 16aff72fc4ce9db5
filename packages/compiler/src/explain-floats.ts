import { definitionsIn } from "./typed/flow.js";
import { type Operation, operationsOf } from "./typed/ir.js";
import type { TypedProgram } from "./typed/program.js";
import { Kind } from "./types/type.js";

/** "rounded" is computed in doubles, though only a result in single precision is wanted. */
export type Precision = "single" | "rounded" | "double";

const ON_FPU = new Set(["add", "subtract", "multiply", "divide", "sqrt"]);

function isFractionalArithmetic(operation: Operation): boolean {
  if (operation.kind !== "primitive" || !operation.type.has(Kind.fraction)) return false;
  return ON_FPU.has(operation.name === "libm" ? (operation.detail ?? "") : operation.name);
}

/** Output: how the passes left each of the program's own operations that an FPU could do, by its offset. */
export function findPrecisions({ functions }: TypedProgram): Map<number, Precision> {
  const precisions = new Map<number, Precision>();
  for (const fn of functions) {
    const definitions = definitionsIn(fn);
    const rounded = new Set<Operation | undefined>();
    for (const operation of operationsOf(fn)) {
      const { register } = operation.args[0] ?? {};
      if (operation.kind === "primitive" && operation.name === "roundToSingle" && register)
        rounded.add(definitions.get(register));
    }
    const usual = fn.blocks.filter(({ heat }) => heat !== "rare").flatMap(({ operations }) => operations);
    for (const operation of usual) {
      const { source, at } = operation.position;
      if (source.isBuiltin) continue;
      if (isFractionalArithmetic(operation))
        precisions.set(at, rounded.has(operation) ? "rounded" : "double");
      else if (operation.kind === "primitive" && operation.name === "inSingle" && !precisions.has(at))
        precisions.set(at, "single");
    }
  }
  return precisions;
}
