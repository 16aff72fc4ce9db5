import type { PrimitiveName } from "../analysis/primitives.js";
import type { Operand, Primitive } from "../typed/ir.js";
import { INT32_MAX, Kind, type Type } from "../types/type.js";
import { integerOf, type Width } from "./integers.js";
import type { Expression } from "./representation.js";
import type { Scope } from "./scope.js";

// Where the types leave an operation to the runtime, hot code first tests for the usual case: integers.

interface FastPath {
  tests: string[];
  result: string;
  /** It needs no test, and takes the place of the call. */
  isWhole?: boolean;
}

type FastPathEmitter = (scope: Scope, operation: Primitive) => FastPath;

/** `path` may ask for further tests. */
function onIntegers(width: Width, path: (a: string, b: string) => string | FastPath): FastPathEmitter {
  return (scope, { args }) => {
    const integers = args.map((arg) => integerOf(scope, arg, width));
    const tests = integers.flatMap((integer) => integer.tests);
    const chosen = path(integers[0].code, integers[1]?.code);
    if (typeof chosen === "string") return { tests, result: chosen };
    return { tests: [...tests, ...chosen.tests], result: chosen.result };
  };
}

export function isNarrow(type: Type): boolean {
  return type.isIntegerIn(-INT32_MAX, INT32_MAX);
}

/** A double's bits are too far from any integer's for the result to look like one, so one operand needs no test. */
function sum(operator: "+" | "-"): FastPathEmitter {
  return (scope, { args }) => {
    const untested = args.find((arg) => !arg.type.isSmallInteger && scope.read(arg).as === "value");
    const [a, b] = args.map((arg) =>
      arg === untested ? { code: scope.read(arg).code, tests: [] } : integerOf(scope, arg, "small"),
    );
    // -0 - 0 is -0, which adding the integer 0 would not give.
    const mayLoseSign = operator === "-" && args[0].type.has(Kind.negativeZero);
    if (untested === args[0] && isNarrow(args[1].type.without(Kind.nan)) && !mayLoseSign)
      return {
        tests: b.tests,
        result: `so_add_int32(${a.code}, ${operator}(int32_t)${b.code})`,
        isWhole: b.tests.length === 0,
      };
    const result = `(so_value)((uint64_t)${a.code} ${operator} (uint64_t)${b.code})`;
    return { tests: [...a.tests, ...b.tests, `so_is_small(${result})`], result };
  };
}

const multiply: FastPathEmitter = (scope, operation) => {
  const path = onIntegers("int32", (a, b) => {
    const product = `(so_value)(int32_t)${a} * (int32_t)${b}`;
    const result = operation.type.has(Kind.negativeZero) ? `so_multiply_integers(${a}, ${b})` : product;
    return { tests: [`so_is_small(${product})`], result };
  });
  return path(scope, operation);
};

function division(operator: "/" | "%", mustBeExact = false): FastPathEmitter {
  return onIntegers("uint32", (a, b) => {
    const divide = (sign: string): string => `(uint32_t)${a} ${sign} (uint32_t)${b}`;
    const exact = mustBeExact ? [`${divide("%")} == 0`] : [];
    return { tests: [`${b} != 0`, ...exact], result: `(so_value)(${divide(operator)})` };
  });
}

function compared(operator: string): FastPathEmitter {
  return onIntegers("small", (a, b) => `(so_value)${a} ${operator} ${b}`);
}

const fastPaths: Partial<Record<PrimitiveName, FastPathEmitter>> = {
  add: sum("+"),
  subtract: sum("-"),
  multiply,
  divide: division("/", true),
  remainder: division("%"),
  floorDivide: division("/"),
  truncateDivide: division("/"),
  less: compared("<"),
  lessOrEqual: compared("<="),
  equals: compared("=="),
  truthy: onIntegers("small", (a) => `${a} != 0`),
  min: onIntegers("small", (a, b) => `so_pick(${a}, <, ${b})`),
  max: onIntegers("small", (a, b) => `so_pick(${a}, >, ${b})`),
  abs: onIntegers("int32", (a) => `so_pick(${a}, >, -(so_value)${a})`),
  toIndex: onIntegers("uint32", (a) => ({ tests: [`${a} < SO_MAX_LENGTH`], result: `(int32_t)${a}` })),
};

function mayBeInteger({ type }: Operand): boolean {
  return type.has(Kind.range) && (!type.isLiteral || type.isSmallInteger);
}

/** `general` is the operation as a call to the runtime. */
export function withFastPath(scope: Scope, operation: Primitive, general: Expression): Expression {
  const emitter = fastPaths[operation.name];
  if (!scope.isHot || emitter === undefined || !operation.args.every(mayBeInteger)) return general;
  const { tests, result, isWhole } = emitter(scope, operation);
  if (tests.length === 0) return isWhole ? { code: result, as: general.as } : general;
  const usual = tests.map((test) => `so_usually(${test})`).join(" && ");
  return { code: `(${usual} ? ${result} : ${general.code})`, as: general.as };
}
