import type { Operand } from "../analysis/steps.js";
import { BIGINT } from "../analysis/world.js";
import { BIGINT_LIMBS } from "../ir/keys.js";
import { isBigInt } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { support } from "./calls.js";
import { toNumeric } from "./conversions.js";
import { allocate } from "./instruction.js";
import { type Arm, constant, type Planner } from "./planner.js";

// A bigint is a shape with one field, a string that holds its value. `builtins/shared/bigints/` computes on those.

export function createBigInt(p: Planner, limbs: Operand): Operand {
  return allocate(p, BIGINT, false, [limbs]);
}

export function limbsOf(p: Planner, value: Operand): Operand {
  return p.load(p.assume(value, value.type.only(Kind.shape).filterShapes(isBigInt)), BIGINT_LIMBS);
}

export function byBigInt(p: Planner, value: Operand, onBigInt: Arm[1], otherwise: Arm[1]): Operand {
  if (!value.type.shapes.some(isBigInt)) return otherwise(value);
  return p.choose(value, [
    [value.type.only(Kind.shape).filterShapes(isBigInt), onBigInt],
    [value.type.filterShapes((shape) => !isBigInt(shape)), otherwise],
  ]);
}

/** The operators of one operand are those of two, with one of these. */
export function smallBigInt(p: Planner, value: -1 | 1): Operand {
  return createBigInt(p, constant(String.fromCharCode(value)));
}

export function operate(p: Planner, operator: string, a: Operand, b: Operand): Operand {
  return support(p, "operateOnBigInts", constant(operator), a, b);
}

/** Converts both operands of an operator that takes numbers or bigints. `onOthers` gets no shapes. */
export function numericOperation(
  p: Planner,
  operator: string,
  left: Operand,
  right: Operand,
  onOthers: (a: Operand, b: Operand) => Operand,
): Operand {
  const [a, b] = [left, right].map((operand) => toNumeric(p, operand));
  return byBigInt(
    p,
    a,
    (x) => operate(p, operator, x, b),
    (x) =>
      byBigInt(
        p,
        b,
        (y) => operate(p, operator, x, y),
        (y) => onOthers(x, y),
      ),
  );
}
