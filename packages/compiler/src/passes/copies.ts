import { definitionsIn, mapOperands } from "../typed/flow.js";
import type { Operand, Register, TypedFunction } from "../typed/ir.js";

/** Reading an integer or a float as something wider costs less than holding it so. */
function isAsCheap(source: Register, copy: Register): boolean {
  return source.as === copy.as || source.as === "int" || source.as === "float";
}

/** Lets the users of a copy use its source. A copy that narrows stays, so that it does so only once. */
export function propagateCopies(fn: TypedFunction): void {
  const sources = new Map<Register, Operand>();
  // A coroutine is given new arguments each time that it goes on.
  const changes = (register: Register): boolean =>
    fn.closure !== undefined && register !== fn.closure.register && fn.parameters.includes(register);
  for (const [target, { kind, args }] of definitionsIn(fn)) {
    if (kind !== "copy") continue;
    const { register } = args[0];
    if (register === undefined || (isAsCheap(register, target) && !changes(register)))
      sources.set(target, args[0]);
  }

  function original(operand: Operand): Operand {
    const source = operand.register && sources.get(operand.register);
    if (source === undefined) return operand;
    const type = operand.type.intersect(source.type);
    if (type.isEmpty) return operand;
    return original(type.isConstant ? { type } : { type, register: source.register });
  }
  if (sources.size > 0) for (const block of fn.blocks) mapOperands(block, original);
}
