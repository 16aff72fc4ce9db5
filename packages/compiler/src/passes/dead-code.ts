import { isDroppable } from "../analysis/primitives.js";
import { getOrCreate } from "../memoize.js";
import { definitionsIn } from "../typed/flow.js";
import type { Operand, Operation, Register, TypedFunction } from "../typed/ir.js";

const WITHOUT_EFFECT = new Set<Operation["kind"]>(["copy", "load", "loadGlobal", "loadSaved", "hasRoom"]);

export function hasEffect(operation: Operation): boolean {
  if (operation.kind === "primitive") return !isDroppable(operation.name);
  return operation.kind === "allocate" ? operation.shape.single : !WITHOUT_EFFECT.has(operation.kind);
}

/** For a store into an object that the function has made: that object, since the store matters only if it is used. */
function initializedBy(operation: Operation, definitions: Map<Register, Operation>): Register | undefined {
  const object = operation.kind === "store" ? operation.args[0].register : undefined;
  const source = object && definitions.get(object);
  return source?.kind === "allocate" && !hasEffect(source) ? object : undefined;
}

function findUsed({ blocks }: TypedFunction, definitions: Map<Register, Operation>): Set<Register> {
  const used = new Set<Register>();
  const inputs = new Map<Register, Operand[]>();
  const feed = (to: Register, operands: Operand[]): unknown =>
    getOrCreate(inputs, to, (): Operand[] => []).push(...operands);
  function use(operands: Operand[]): void {
    for (const { register } of operands) if (register) used.add(register);
  }

  for (const { operations, terminator } of blocks) {
    for (const operation of operations) {
      const object = initializedBy(operation, definitions);
      if (object) feed(object, operation.args);
      else if (hasEffect(operation)) use(operation.args);
      else if (operation.target) feed(operation.target, operation.args);
    }
    use(terminator.args);
    for (const { moves } of terminator.edges) for (const { to, from } of moves) feed(to, [from]);
  }
  for (const register of used) use(inputs.get(register) ?? []);
  return used;
}

/** Takes out the operations and moves whose results no effect depends on. */
export function removeDeadCode(fn: TypedFunction): void {
  const definitions = definitionsIn(fn);
  const used = findUsed(fn, definitions);
  function isNeeded(operation: Operation): boolean {
    const object = initializedBy(operation, definitions);
    return object ? used.has(object) : operation.target !== undefined || hasEffect(operation);
  }
  for (const block of fn.blocks) {
    for (const operation of block.operations) {
      if (operation.target && !used.has(operation.target)) operation.target = undefined;
    }
    block.operations = block.operations.filter(isNeeded);
    for (const edge of block.terminator.edges)
      edge.moves = edge.moves.filter(({ to, from }) => used.has(to) && from.register !== to);
  }
}
