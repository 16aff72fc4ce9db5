import { BOUNDS_CHECK, type PrimitiveName } from "../analysis/primitives.js";
import type { Operand, Primitive } from "../typed/ir.js";
import { narrowestFor } from "../types/representation.js";
import {
  INT32_MAX,
  INT32_MIN,
  Kind,
  MAX_LENGTH,
  NUMBER,
  SMALL_MIN,
  type Type,
  UINT32_MAX,
} from "../types/type.js";
import { isNarrow, withFastPath } from "./fast-paths.js";
import { withFloats } from "./floats.js";
import { integerOf, type Width } from "./integers.js";
import type { PrimitiveEmitter } from "./primitives.js";
import { cTypes, type Expression } from "./representation.js";
import type { Scope } from "./scope.js";

// Each operation uses the narrowest C arithmetic that its types allow, and else the runtime's generic one.

type IntegerKind = "int" | "uint" | "value";

/** The narrowest representation in which all the types are plain C integers. */
export function integerFor(...types: Type[]): IntegerKind | undefined {
  if (types.every((type) => type.isIntegerIn(INT32_MIN, INT32_MAX))) return "int";
  if (types.every((type) => type.isIntegerIn(0, UINT32_MAX))) return "uint";
  return types.every((type) => type.isSmallInteger) ? "value" : undefined;
}

/** ToUint32. */
export function bitsOf(scope: Scope, operand: Operand): string {
  const { type } = operand;
  if (type.isLiteral) return `${Number(type.literal) >>> 0}u`;
  const { code, as } = scope.read(operand);
  if (as === "word") return `so_word_bits(${code})`;
  if (as === "float") return `so_wrap_float(${code})`;
  // The low bits of NaN and of -0 are zeros.
  if (type.without(Kind.nan | Kind.negativeZero).isSmallInteger) return scope.readAs(operand, "uint");
  return `so_to_bits${scope.isHot ? "_quickly" : ""}(${scope.readAs(operand, "value")})`;
}

export function doubleOf(scope: Scope, operand: Operand): string {
  return `so_to_double(${scope.readAs(operand, "value")})`;
}

/** A call to the runtime, which takes any numbers. */
export function generic(
  scope: Scope,
  name: string,
  operation: Primitive,
  as: Expression["as"] = "value",
): Expression {
  const inFloats = withFloats(scope, operation);
  if (inFloats) return inFloats;
  const values = operation.args.map((arg) => scope.readAs(arg, "value"));
  return withFastPath(scope, operation, { code: `${name}(${values.join(", ")})`, as });
}

/** Operands that are integers or NaN, as elements that may be missing are. They need no floating point. */
interface Integers {
  as: IntegerKind;
  codes: string[];
  /** They pass if no operand is NaN. */
  tests: string[];
}

function integersOf(scope: Scope, { args }: Primitive): Integers | undefined {
  const as = integerFor(...args.map(({ type }) => type.without(Kind.nan)));
  if (as === undefined) return undefined;
  const integers = args.map((arg) => integerOf(scope, arg, "small"));
  return { as, codes: integers.map(({ code }) => code), tests: integers.flatMap(({ tests }) => tests) };
}

function infix({ codes: [a, b] }: Integers, operator: string, as: IntegerKind): string {
  return `((${cTypes[as]})${a} ${operator} (${cTypes[as]})${b})`;
}

function unlessNaN({ tests }: Integers, type: Type, result: Expression): Expression {
  if (tests.length === 0) return result;
  const as = narrowestFor(type) === "word" ? "word" : "value";
  const outcomes =
    as === "word" ? `so_plain_word(${result.code}) : SO_WORD_NAN` : `(so_value)${result.code} : SO_NAN`;
  return { code: `(${tests.join(" && ")} ? ${outcomes})`, as };
}

/** A sum with a narrow integer passes one register less. -0 - 0 is -0, which adding 0 would not give. */
function narrowSum(scope: Scope, { args }: Primitive, operator: string): Expression | undefined {
  const [number, addend] = operator === "+" && isNarrow(args[0].type) ? args.toReversed() : args;
  if (operator === "*" || scope.isHot || !isNarrow(addend.type) || scope.read(number).as === "float")
    return undefined;
  if (operator === "-" && number.type.has(Kind.negativeZero)) return undefined;
  const code = `so_add_narrow(${scope.readAs(number, "value")}, ${operator}${scope.readAs(addend, "int")})`;
  return { code, as: "value" };
}

/** For what gives the same low bits whatever the high ones are. */
function ring(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, operation) => {
    const { type } = operation;
    const integers = integersOf(scope, operation);
    if (integers === undefined)
      return narrowSum(scope, operation, operator) ?? generic(scope, fallback, operation);
    const as = integerFor(type.without(Kind.nan));
    if (as) {
      const code = `(${cTypes[as]})${infix(integers, operator, as === "value" ? as : "uint")}`;
      return unlessNaN(integers, type, { code, as });
    }
    if (operator === "*" && integers.as === "int" && integerFor(type.without(Kind.nan | Kind.negativeZero)))
      return unlessNaN(integers, type, {
        code: `so_multiply_integers(${integers.codes.join(", ")})`,
        as: "value",
      });
    return generic(scope, fallback, operation);
  };
}

function division(operator: "/" | "%", fallback: string): PrimitiveEmitter {
  return (scope, operation) => {
    const integers = integersOf(scope, operation);
    if (integers === undefined) return generic(scope, fallback, operation);
    const [a, b] = operation.args.map(({ type }) => type);
    // C truncates, which is also the floor where nothing is negative.
    const truncates = fallback !== "so_floor_divide" && operation.type.without(Kind.nan).isSmallInteger;
    if (b.min > 0 && (a.min >= 0 || truncates)) {
      const as = integers.as === "int" && a.min >= 0 ? "uint" : integers.as;
      return unlessNaN(integers, operation.type, { code: infix(integers, operator, as), as });
    }
    const general: Expression = { code: `${fallback}_integers(${integers.codes.join(", ")})`, as: "value" };
    return withFastPath(scope, operation, unlessNaN(integers, NUMBER, general));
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

/**
 * The bits of whole numbers of any size are ordered as the numbers are, unless both are negative doubles. Those of NaN
 * are above all others.
 */
function areOrderedByBits(scope: Scope, { args }: Primitive): boolean {
  const isWhole = (arg: Operand): boolean =>
    !arg.type.has(Kind.fraction | Kind.negativeZero) && scope.read(arg).as !== "float";
  return args.every(isWhole) && args.some(({ type }) => type.min >= SMALL_MIN);
}

function comparedByBits(scope: Scope, operation: Primitive, operator: string): Expression | undefined {
  if (!areOrderedByBits(scope, operation)) return undefined;
  const [a, b] = operation.args.map((arg) => scope.readAs(arg, "value"));
  const unlessNaN = operation.args[1].type.has(Kind.nan) ? ` && !so_is_nan(${b})` : "";
  return { code: `(${a} ${operator} ${b}${unlessNaN})`, as: "bool" };
}

function comparison(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, operation) => {
    const integers = integersOf(scope, operation);
    if (integers === undefined)
      return comparedByBits(scope, operation, operator) ?? generic(scope, fallback, operation, "bool");
    return {
      code: `(${[...integers.tests, infix(integers, operator, integers.as)].join(" && ")})`,
      as: "bool",
    };
  };
}

function extreme(operator: string, fallback: string): PrimitiveEmitter {
  return (scope, operation) => {
    const integers = integersOf(scope, operation);
    if (integers === undefined)
      return generic(scope, areOrderedByBits(scope, operation) ? `${fallback}_by_bits` : fallback, operation);
    const { as, codes } = integers;
    const code = `(${cTypes[as]})(${infix(integers, operator, as)} ? ${codes[0]} : ${codes[1]})`;
    return unlessNaN(integers, operation.type, { code, as });
  };
}

export const numberEmitters = {
  add: ring("+", "so_add"),
  subtract: ring("-", "so_subtract"),
  multiply: ring("*", "so_multiply"),
  divide: (scope, operation) => generic(scope, "so_divide", operation),
  toIndex(scope, operation) {
    const { code, as } = scope.read(operation.args[0]);
    if (as === "int" && operation.detail === BOUNDS_CHECK) return { code, as };
    if (as !== "word") return generic(scope, "so_to_index", operation, "int");
    const isLimited = operation.args[0].type.max <= MAX_LENGTH;
    return {
      code: `(${code} < 0 ? -1 : ${isLimited ? code : `so_pick(${code}, <, SO_MAX_LENGTH)`})`,
      as: "int",
    };
  },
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
  negate(scope, operation) {
    const { args, type } = operation;
    const as = integerFor(args[0].type, type);
    return as ? { code: `(-${scope.readAs(args[0], as)})`, as } : generic(scope, "so_negate", operation);
  },
  abs(scope, operation) {
    const { args, type } = operation;
    const as = integerFor(args[0].type, type);
    if (as === undefined) return generic(scope, "so_abs", operation);
    const value = scope.readAs(args[0], as);
    return { code: `(${value} < 0 ? -${value} : ${value})`, as };
  },
  fits(scope, { args, detail = "" }) {
    const [width, operator] = detail.split(" ") as [Width, string?];
    if (operator === undefined)
      return { code: `(${integerOf(scope, args[0], width).tests.join(" && ") || true})`, as: "bool" };
    const as = integerFor(...args.map(({ type }) => type)) === "int" ? "int" : "value";
    return {
      code: `SO_FITS_${width.toUpperCase()}(${operator}, ${args.map((arg) => scope.readAs(arg, as)).join(", ")})`,
      as: "bool",
    };
  },
  libm(scope, { args, detail }) {
    return {
      code: `so_from_double(${detail}(${args.map((arg) => doubleOf(scope, arg)).join(", ")}))`,
      as: "value",
    };
  },
} satisfies Partial<Record<PrimitiveName, PrimitiveEmitter>>;
