import type { PrimitiveName } from "../specialize/primitives.js";
import type { Operand } from "../specialize/steps.js";
import { INT32_MAX, INT32_MIN, Kind, type Type, UINT32_MAX } from "../types/type.js";
import type { PrimitiveEmitter } from "./primitives.js";
import type { Expression } from "./representation.js";
import type { Scope } from "./scope.js";

// Each operation uses the narrowest C arithmetic that its types allow, and else the runtime's generic one.

/** The narrowest representation in which all the types are plain C integers. */
export function integerFor(...types: Type[]): "int" | "uint" | "value" | undefined {
  if (types.every((type) => type.isIntegerIn(INT32_MIN, INT32_MAX))) return "int";
  if (types.every((type) => type.isIntegerIn(0, UINT32_MAX))) return "uint";
  return types.every((type) => type.isSmallInteger) ? "value" : undefined;
}

/** ToUint32. */
export function bitsOf(scope: Scope, operand: Operand): string {
  const { type } = operand;
  if (type.isLiteral) return `${Number(type.literal) >>> 0}u`;
  return type.isSmallInteger
    ? scope.readAs(operand, "uint")
    : `so_to_bits(${scope.readAs(operand, "value")})`;
}

export function doubleOf(scope: Scope, operand: Operand): string {
  return `so_to_double(${scope.readAs(operand, "value")})`;
}

function generic(scope: Scope, name: string, args: Operand[], as: Expression["as"] = "value"): Expression {
  return { code: `${name}(${args.map((arg) => scope.readAs(arg, "value")).join(", ")})`, as };
}

function infix(scope: Scope, [a, b]: Operand[], operator: string, as: Expression["as"]): string {
  return `(${scope.readAs(a, as)} ${operator} ${scope.readAs(b, as)})`;
}

function typesOf(args: Operand[]): Type[] {
  return args.map(({ type }) => type);
}

/** For what gives the same low bits whatever the high ones are. */
function ring(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, { args, type }) => {
    const types = typesOf(args);
    const as = integerFor(...types) && integerFor(type);
    if (as === "value") return { code: infix(scope, args, operator, as), as };
    if (as) return { code: `${as === "int" ? "(int32_t)" : ""}${infix(scope, args, operator, "uint")}`, as };
    // An element that may be missing brings NaN, which needs no floating point.
    if (integerFor(...[...types, type].map((one) => one.without(Kind.nan)))) {
      const tests = args
        .filter((arg) => arg.type.has(Kind.nan))
        .map((arg) => `${scope.readAs(arg, "value")} == SO_NAN`);
      return {
        code: `(${tests.join(" || ")} ? SO_NAN : ${infix(scope, args, operator, "value")})`,
        as: "value",
      };
    }
    const isShort =
      operator === "*" && integerFor(...types) === "int" && integerFor(type.without(Kind.negativeZero));
    return generic(scope, isShort ? "so_multiply_integers" : fallback, args);
  };
}

function division(operator: "/" | "%", fallback: string): PrimitiveEmitter {
  return (scope, { args, type }) => {
    const [a, b] = typesOf(args);
    const as = integerFor(a, b);
    if (as === undefined) return generic(scope, fallback, args);
    // C truncates, which is also the floor where nothing is negative.
    const isPlain = b.min > 0 && (a.min >= 0 || (fallback !== "so_floor_divide" && type.isSmallInteger));
    if (!isPlain) return generic(scope, `${fallback}_integers`, args);
    const unsigned = as === "int" && a.min >= 0 ? "uint" : as;
    return { code: infix(scope, args, operator, unsigned), as: unsigned };
  };
}

function bitwise(operator: string): PrimitiveEmitter {
  return (scope, { args: [a, b] }) => ({
    code: `(int32_t)(${bitsOf(scope, a)} ${operator} ${bitsOf(scope, b)})`,
    as: "int",
  });
}

function countOf(scope: Scope, count: Operand): string {
  return count.type.isIntegerIn(0, 31) ? scope.readAs(count, "int") : `(${bitsOf(scope, count)} & 31)`;
}

function comparison(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, { args }) => {
    const as = integerFor(...typesOf(args));
    return as
      ? { code: infix(scope, args, operator, as), as: "bool" }
      : generic(scope, fallback, args, "bool");
  };
}

function extreme(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, { args }) => {
    const as = integerFor(...typesOf(args));
    if (as === undefined) return generic(scope, fallback, args);
    const [a, b] = args.map((arg) => scope.readAs(arg, as));
    return { code: `(${a} ${operator} ${b} ? ${a} : ${b})`, as };
  };
}

export const numberEmitters = {
  add: ring("+", "so_add"),
  subtract: ring("-", "so_subtract"),
  multiply: ring("*", "so_multiply"),
  remainder: division("%", "so_remainder"),
  floorDivide: division("/", "so_floor_divide"),
  truncateDivide: division("/", "so_truncate_divide"),
  and: bitwise("&"),
  or: bitwise("|"),
  xor: bitwise("^"),
  imul: bitwise("*"),
  shiftLeft: (scope, { args: [a, b] }) => ({
    code: `(int32_t)(${bitsOf(scope, a)} << ${countOf(scope, b)})`,
    as: "int",
  }),
  shiftRight: (scope, { args: [a, b] }) => ({
    code: `((int32_t)${bitsOf(scope, a)} >> ${countOf(scope, b)})`,
    as: "int",
  }),
  shiftRightUnsigned: (scope, { args: [a, b] }) => ({
    code: `(${bitsOf(scope, a)} >> ${countOf(scope, b)})`,
    as: "uint",
  }),
  less: comparison("<", "so_less"),
  lessOrEqual: comparison("<=", "so_less_or_equal"),
  min: extreme("<", "so_min"),
  max: extreme(">", "so_max"),
  negate(scope, { args, type }) {
    const as = integerFor(args[0].type, type);
    return as ? { code: `(-${scope.readAs(args[0], as)})`, as } : generic(scope, "so_negate", args);
  },
  abs(scope, { args, type }) {
    const as = integerFor(args[0].type, type);
    if (as === undefined) return generic(scope, "so_abs", args);
    const value = scope.readAs(args[0], as);
    return { code: `(${value} < 0 ? -${value} : ${value})`, as };
  },
  libm(scope, { args, detail }) {
    return {
      code: `so_from_double(${detail}(${args.map((arg) => doubleOf(scope, arg)).join(", ")}))`,
      as: "value",
    };
  },
} satisfies Partial<Record<PrimitiveName, PrimitiveEmitter>>;
