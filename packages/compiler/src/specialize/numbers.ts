import type { PrimitiveName } from "../analysis/primitives.js";
import type { Operand } from "../analysis/steps.js";
import { ignoresSignOfZero } from "../ir/uses.js";
import {
  abs,
  add,
  divide,
  extreme,
  multiply,
  remainder,
  round,
  roundToSingle,
  subtract,
} from "../types/arithmetic.js";
import { and, combine, shiftLeft, shiftRight, shiftRightUnsigned } from "../types/bitwise.js";
import { whereSmallInteger } from "../types/tests.js";
import { booleanType, INT32, Kind, NUMBER, Type, UINT32 } from "../types/type.js";
import { toNumber } from "./conversions.js";
import type { Intrinsic } from "./intrinsics.js";
import { constant, type Planner } from "./planner.js";

interface Rule {
  name: PrimitiveName;
  fold(a: number, b: number): number;
  type(a: Type, b: Type): Type;
}

const rules = {
  "+": { name: "add", fold: (a, b) => a + b, type: add },
  "-": { name: "subtract", fold: (a, b) => a - b, type: subtract },
  "*": { name: "multiply", fold: (a, b) => a * b, type: multiply },
  "/": { name: "divide", fold: (a, b) => a / b, type: divide },
  "%": { name: "remainder", fold: (a, b) => a % b, type: remainder },
  floorDivide: {
    name: "floorDivide",
    fold: (a, b) => Math.floor(a / b),
    type: (a, b) => round(divide(a, b), "floor"),
  },
  truncateDivide: {
    name: "truncateDivide",
    fold: (a, b) => Math.trunc(a / b),
    type: (a, b) => round(divide(a, b), "trunc"),
  },
  min: { name: "min", fold: Math.min, type: (a, b) => extreme(a, b, "min") },
  max: { name: "max", fold: Math.max, type: (a, b) => extreme(a, b, "max") },
} satisfies Record<string, Rule>;

const bitwiseRules = {
  "&": { name: "and", fold: (a, b) => a & b, type: and },
  "|": { name: "or", fold: (a, b) => a | b, type: combine },
  "^": { name: "xor", fold: (a, b) => a ^ b, type: combine },
  "<<": { name: "shiftLeft", fold: (a, b) => a << b, type: shiftLeft },
  ">>": { name: "shiftRight", fold: (a, b) => a >> b, type: shiftRight },
  ">>>": { name: "shiftRightUnsigned", fold: (a, b) => a >>> b, type: shiftRightUnsigned },
  imul: { name: "imul", fold: Math.imul, type: () => INT32 },
} satisfies Record<string, Rule>;

const allRules = { ...rules, ...bitwiseRules };

export function arithmetic(
  p: Planner,
  operator: keyof typeof allRules,
  left: Operand,
  right: Operand,
): Operand {
  const rule: Rule = allRules[operator];
  const [a, b] = [left, right].map((operand) => toNumber(p, operand, operator in bitwiseRules));
  if (a.type.isLiteral && b.type.isLiteral)
    return constant(rule.fold(Number(a.type.literal), Number(b.type.literal)));
  const type = rule.type(a.type, b.type);
  return p.primitive(
    rule.name,
    [a, b],
    p.numeric(losesSign(p, operator, [a, b], type) ? unsigned(type) : type),
  );
}

function unsigned(type: Type): Type {
  return type.without(Kind.negativeZero).union(Type.of(0));
}

function isNeverMinusZero({ type }: Operand): boolean {
  return !type.has(Kind.negativeZero | Kind.shape);
}

/** Whether an operation on integers may give 0 in place of -0, as C's does. */
function losesSign(p: Planner, operator: string, operands: Operand[], result: Type): boolean {
  const { caller, instruction } = p.site;
  const { operation } = instruction;
  if (!result.has(Kind.negativeZero) || operation.op !== "binary" || operation.operator !== operator)
    return false;
  const isWhole = (type: Type): boolean => type.without(Kind.nan).isSmallInteger;
  const isPlain = operator === "*" || (operator !== "floorDivide" && operands[1].type.min > 0);
  if (!isPlain || !isWhole(unsigned(result)) || !operands.every(({ type }) => isWhole(type))) return false;
  return ignoresSignOfZero(
    caller.graph,
    instruction.result,
    (other) => !isNeverMinusZero(p.plan.borrow(other)),
  );
}

/** The built-ins pass only numbers here, whatever the analysis could prove. */
export function asNumber(p: Planner, value: Operand): Operand {
  return p.assume(value, value.type.only(Kind.number));
}

function rounding(direction: "floor" | "ceil" | "trunc"): Intrinsic {
  return (p, value) => {
    const number = asNumber(p, value);
    if (number.type.isLiteral) return constant(Math[direction](Number(number.type.literal)));
    return number.type.has(Kind.fraction)
      ? p.primitive(direction, [number], round(number.type, direction))
      : number;
  };
}

function onNumbers(name: PrimitiveName, type: Type): Intrinsic {
  return (p, ...args) =>
    p.primitive(
      name,
      args.map((arg) => asNumber(p, arg)),
      type,
    );
}

export function isSmallInteger(p: Planner, value: Operand): Operand {
  const [yes, no] = [true, false].map((outcome) => !whereSmallInteger(value.type, outcome).isEmpty);
  return p.primitive("isSmallInteger", [value], booleanType(yes, no));
}

export const numberIntrinsics: Record<string, Intrinsic> = {
  isSmallInteger,
  floor: rounding("floor"),
  ceil: rounding("ceil"),
  trunc: rounding("trunc"),
  abs(p, value) {
    const number = asNumber(p, value);
    if (number.type.isLiteral) return constant(Math.abs(Number(number.type.literal)));
    return p.primitive("abs", [number], abs(number.type));
  },
  roundToSingle(p, value) {
    const number = asNumber(p, value);
    if (number.type.isLiteral) return { type: Type.of(Math.fround(Number(number.type.literal))).asSingle() };
    return number.type.fitsSingle
      ? number
      : p.primitive("roundToSingle", [number], roundToSingle(number.type));
  },
  min: (p, a, b) => arithmetic(p, "min", asNumber(p, a), asNumber(p, b)),
  max: (p, a, b) => arithmetic(p, "max", asNumber(p, a), asNumber(p, b)),
  imul: (p, a, b) => arithmetic(p, "imul", asNumber(p, a), asNumber(p, b)),
  libm: (p, name, ...args) =>
    p.primitive(
      "libm",
      args.map((arg) => asNumber(p, arg)),
      NUMBER,
      name.type.strings[0],
    ),
  clz32: onNumbers("clz32", Type.range(0, 32)),
  doubleHigh: onNumbers("doubleHigh", UINT32),
  doubleLow: onNumbers("doubleLow", UINT32),
  doubleFromBits: onNumbers("doubleFromBits", NUMBER),
  floatBits: onNumbers("floatBits", UINT32),
  floatFromBits: onNumbers("floatFromBits", NUMBER),
};
