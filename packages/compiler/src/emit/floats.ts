import type { PrimitiveName } from "../analysis/primitives.js";
import type { Primitive } from "../typed/ir.js";
import { Kind } from "../types/type.js";
import type { PrimitiveEmitter } from "./primitives.js";
import type { Expression } from "./representation.js";
import type { Scope } from "./scope.js";

type Form = (a: string, b: string) => Expression;

const test = (code: string): Expression => ({ code: `(${code})`, as: "bool" });
const float = (code: string): Expression => ({ code, as: "float" });

/** These give the same in any precision that holds their operands. */
const exact: Partial<Record<PrimitiveName, Form>> = {
  less: (a, b) => test(`${a} < ${b}`),
  lessOrEqual: (a, b) => test(`${a} <= ${b}`),
  equals: (a, b) => test(`${a} == ${b}`),
  truthy: (a) => test(`__builtin_fabsf(${a}) > 0`),
  negate: (a) => float(`(-${a})`),
  abs: (a) => float(`__builtin_fabsf(${a})`),
  min: (a, b) => float(`so_min_of_floats(${a}, ${b})`),
  max: (a, b) => float(`so_max_of_floats(${a}, ${b})`),
};

/** By the detail of `inSingle`. */
const rounded: Record<string, Form> = {
  add: (a, b) => float(`(${a} + ${b})`),
  subtract: (a, b) => float(`(${a} - ${b})`),
  multiply: (a, b) => float(`(${a} * ${b})`),
  divide: (a, b) => float(`(${a} / ${b})`),
  sqrt: (a) => float(`__builtin_sqrtf(${a})`),
};

function apply(scope: Scope, { args }: Primitive, form: Form): Expression {
  const [a, b] = args.map((arg) => scope.readAs(arg, "float"));
  return form(a, b);
}

/** Undefined unless an operand is held as a float, and the others can be. */
export function withFloats(scope: Scope, operation: Primitive): Expression | undefined {
  const { name, args } = operation;
  const form = exact[name];
  const allFit = args.every(({ type }) => type.is(Kind.number) && type.fitsSingle);
  if (form === undefined || !allFit || !args.some(({ register }) => register?.as === "float"))
    return undefined;
  return apply(scope, operation, form);
}

export const floatEmitters = {
  roundToSingle: (scope, operation) => apply(scope, operation, float),
  inSingle: (scope, operation) => apply(scope, operation, rounded[operation.detail as string]),
} satisfies Partial<Record<PrimitiveName, PrimitiveEmitter>>;
