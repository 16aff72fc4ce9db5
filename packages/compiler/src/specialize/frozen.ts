import type { Operand } from "../analysis/steps.js";
import { IS_MODULE } from "../ir/keys.js";
import { BOOLEAN } from "../types/type.js";
import { typeError } from "./calls.js";
import { constant, NOTHING, type Planner } from "./planner.js";

export function isFrozen(p: Planner, object: Operand): Operand {
  if (object.type.shapes.every(({ family }) => family.startsWith(IS_MODULE))) return constant(true);
  const mayBe = object.type.shapes.some((shape) => shape.mayBeFrozen.read(p.plan));
  return mayBe ? p.primitive("isFrozen", [object], BOOLEAN) : constant(false);
}

export function checkNotFrozen(p: Planner, object: Operand): Operand {
  p.when(
    isFrozen(p, object),
    () => typeError(p, "Cannot change a frozen object"),
    () => NOTHING,
  );
  return object;
}

export function freeze(p: Planner, object: Operand): Operand {
  for (const shape of object.type.shapes) shape.mayBeFrozen.set();
  return p.primitive("freeze", [object]);
}

/** A write that cannot be made throws, but in sloppy mode it only gives false. */
export function reject(p: Planner, message: string): Operand {
  return failsSilently(p) ? constant(false) : typeError(p, message);
}

function failsSilently({ site: { caller, instruction } }: Planner): boolean {
  return caller.code.isSloppy === true && ["set", "delete"].includes(instruction.operation.op);
}

/** Skips a write that would throw, where it must fail silently. */
export function unlessIgnored(p: Planner, object: Operand, write: () => Operand): Operand {
  return failsSilently(p) ? p.when(isFrozen(p, object), () => constant(false), write) : write();
}
