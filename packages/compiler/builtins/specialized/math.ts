import {
  abs,
  argumentCount,
  ceil,
  clz32,
  floor,
  imul,
  isSmallInteger,
  libm,
  max,
  min,
  roundToSingle,
  trunc,
} from "solder:intrinsics";
import { hypotenuse } from "../shared/numbers/hypotenuse.js";
import { nextRandom } from "../shared/numbers/random.js";

/** The parameters may be any values: unary plus converts them, and costs nothing on a number. */
export const math = {
  $namespace: true,
  [Symbol.toStringTag]: "Math",

  E: 2.718281828459045,
  LN10: 2.302585092994046,
  LN2: 0.6931471805599453,
  LOG10E: 0.4342944819032518,
  LOG2E: 1.4426950408889634,
  PI: 3.141592653589793,
  SQRT1_2: 0.7071067811865476,
  SQRT2: 1.4142135623730951,

  abs: (x: number): number => abs(+x),
  ceil: (x: number): number => ceil(+x),
  floor: (x: number): number => floor(+x),
  trunc: (x: number): number => trunc(+x),
  clz32: (x: number): number => clz32(+x),
  imul: (a: number, b: number): number => imul(+a, +b),
  fround: (x: number): number => roundToSingle(+x),
  pow: (base: number, exponent: number): number => (+base) ** +exponent,
  random: (): number => nextRandom(),
  hypot: (...values: number[]): number => hypotenuse(values),

  acos: (x: number): number => libm("acos", +x),
  acosh: (x: number): number => libm("acosh", +x),
  asin: (x: number): number => libm("asin", +x),
  asinh: (x: number): number => libm("asinh", +x),
  atan: (x: number): number => libm("atan", +x),
  atanh: (x: number): number => libm("atanh", +x),
  cbrt: (x: number): number => libm("cbrt", +x),
  cos: (x: number): number => libm("cos", +x),
  cosh: (x: number): number => libm("cosh", +x),
  exp: (x: number): number => libm("exp", +x),
  expm1: (x: number): number => libm("expm1", +x),
  log: (x: number): number => libm("log", +x),
  log10: (x: number): number => libm("log10", +x),
  log1p: (x: number): number => libm("log1p", +x),
  log2: (x: number): number => libm("log2", +x),
  sin: (x: number): number => libm("sin", +x),
  sinh: (x: number): number => libm("sinh", +x),
  sqrt: (x: number): number => libm("sqrt", +x),
  tan: (x: number): number => libm("tan", +x),
  tanh: (x: number): number => libm("tanh", +x),
  atan2: (y: number, x: number): number => libm("atan2", +y, +x),

  round(x: number): number {
    const value = +x;
    if (isSmallInteger(value)) return value;
    const above = ceil(value);
    return above - 0.5 > value ? above - 1 : above;
  },

  sign(x: number): number {
    const value = +x;
    if (value > 0) return 1;
    return value < 0 ? -1 : value;
  },

  max(a: number, b: number, c: number, ...more: number[]): number {
    if (argumentCount() === 0) return -Infinity;
    if (argumentCount() === 1) return +a;
    let result = max(+a, +b);
    if (argumentCount() > 2) result = max(result, +c);
    for (const value of more) result = max(result, +value);
    return result;
  },

  min(a: number, b: number, c: number, ...more: number[]): number {
    if (argumentCount() === 0) return Infinity;
    if (argumentCount() === 1) return +a;
    let result = min(+a, +b);
    if (argumentCount() > 2) result = min(result, +c);
    for (const value of more) result = min(result, +value);
    return result;
  },
};
