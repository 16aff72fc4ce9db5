import type { Operand } from "../typed/ir.js";
import { INT32_MAX, INT32_MIN, Kind, SMALL_MAX, SMALL_MIN, UINT32_MAX } from "../types/type.js";
import { convert } from "./representation.js";
import type { Scope } from "./scope.js";

const widths = {
  small: [SMALL_MIN, SMALL_MAX],
  int32: [INT32_MIN, INT32_MAX],
  uint32: [0, UINT32_MAX],
};

export type Width = keyof typeof widths;

/** An operand as a C integer, which holds where the tests pass. */
export interface Integer {
  code: string;
  tests: string[];
}

export function integerOf(scope: Scope, operand: Operand, width: Width): Integer {
  const held = scope.read(operand);
  const { code, as } = held.as === "float" ? { code: convert(held, "value"), as: "value" } : held;
  const { type } = operand;
  const [min, max] = widths[width];
  if (type.isIntegerIn(min, max)) return { code, tests: [] };
  if (as === "word")
    return { code, tests: [width === "uint32" ? `${code} >= 0` : `so_word_is_integer(${code})`] };
  const fits = (least: number, most: number): boolean =>
    type.only(Kind.range | Kind.fraction).isIntegerIn(least, most);
  const narrowed = width === "int32" || fits(INT32_MIN, INT32_MAX) ? "(int32_t)" : "";
  return {
    code: width === "uint32" ? `(uint32_t)${code}` : narrowed + code,
    tests: [`so_is_${width}(${code})`],
  };
}
