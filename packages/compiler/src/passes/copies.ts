import { mapOperands } from "../typed/flow.js";
import { type Operand, operationsOf, type Register, type TypedFunction } from "../typed/ir.js";

function assignmentCounts(fn: TypedFunction): Map<Register, number> {
  const counts = new Map<Register, number>();
  const count = (register: Register): unknown => counts.set(register, (counts.get(register) ?? 0) + 1);
  for (const { operations, terminator } of fn.blocks) {
    for (const { target } of operations) if (target) count(target);
    for (const { moves } of terminator.edges) for (const { to } of moves) count(to);
  }
  return counts;
}

/** Lets the users of a copy use its source. A copy that converts stays, so that it does so only once. */
export function propagateCopies(fn: TypedFunction): void {
  const counts = assignmentCounts(fn);
  const sources = new Map<Register, Operand>();
  // A coroutine is given new arguments each time that it goes on.
  const changes = (register: Register): boolean =>
    fn.closure !== undefined && register !== fn.closure.register && fn.parameters.includes(register);
  for (const { kind, target, args } of operationsOf(fn)) {
    if (kind !== "copy" || target === undefined || counts.get(target) !== 1) continue;
    const { register } = args[0];
    if (register === undefined || (register.as === target.as && !changes(register)))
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
