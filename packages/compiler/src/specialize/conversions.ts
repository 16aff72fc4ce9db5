import type { Operand } from "../analysis/steps.js";
import { isSymbol } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { support } from "./calls.js";
import { type Arm, constant, type Planner } from "./planner.js";

const SINGLE_KINDS = [Kind.undefined, Kind.null, Kind.false, Kind.true];

/** One arm for each of undefined, null, false and true. */
export function singleArms(value: Operand, body: (literal: undefined | null | boolean) => Operand): Arm[] {
  return SINGLE_KINDS.map((kind) => {
    const type = value.type.only(kind);
    return [type, () => body(type.literal as undefined | null | boolean)];
  });
}

/** For a bitwise operator, undefined can be 0 at once, which keeps the result an integer. */
export function toNumber(p: Planner, value: Operand, forBits = false): Operand {
  if (!value.type.isEmpty && value.type.is(Kind.number)) return value;
  return p.choose(value, [
    ...singleArms(value, (literal) => constant(forBits ? Number(literal) | 0 : Number(literal))),
    [value.type.only(Kind.string | Kind.shape), (other) => support(p, "toNumber", other)],
    [value.type.only(Kind.number), (number) => number],
  ]);
}

/** Turns what may be an object into a number or a bigint. */
export function toNumeric(p: Planner, value: Operand): Operand {
  return value.type.has(Kind.shape)
    ? p.split(
        value,
        Kind.shape,
        (shape) => support(p, "toNumeric", shape),
        (other) => other,
      )
    : value;
}

export function toText(p: Planner, value: Operand): Operand {
  if (value.type.isLiteral) return constant(String(value.type.literal));
  return p.split(
    value,
    Kind.string,
    (text) => text,
    (other) => support(p, "toText", other),
  );
}

/** Leaves primitives as they are, so that a number can still index an array. */
export function toKey(p: Planner, value: Operand): Operand {
  return p.choose(value, [
    [value.type.filterShapes(isSymbol), (key) => key],
    [
      value.type.only(Kind.shape).filterShapes((shape) => !isSymbol(shape)),
      (object) => support(p, "toPropertyKey", object),
    ],
  ]);
}
