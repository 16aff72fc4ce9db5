import { bytesFor, type Representation } from "../types/representation.js";
import type { Type } from "../types/type.js";

export const cTypes: Readonly<Record<Representation, string>> = {
  none: "void",
  bool: "bool",
  int: "int32_t",
  uint: "uint32_t",
  word: "so_word",
  float: "float",
  ref: "so_ref",
  value: "so_value",
};

/** A piece of C that needs no parentheses around it. */
export interface Expression {
  code: string;
  as: Representation;
}

export interface Storage {
  cType: string;
  bytes: number;
}

/** How memory holds a value, with its size on a chip. */
export function storageFor(type: Type, as: Representation): Storage {
  const bytes = bytesFor(type, as);
  const isShort = as === "int" && bytes < 4;
  return { cType: isShort ? `${type.min < 0 ? "" : "u"}int${8 * bytes}_t` : cTypes[as], bytes };
}

/** It rounds to the nearest. */
function toFloat(value: Expression): string {
  if (value.as === "int" || value.as === "uint") return `(float)${value.code}`;
  return value.code === "SO_NAN" ? "NAN" : `so_to_float(${convert(value, "value")})`;
}

/** The caller knows that both representations can hold the value. */
export function convert({ code, as }: Expression, wanted: Representation): string {
  if (as === wanted) return code;
  if (wanted === "float") return toFloat({ code, as });
  if (as === "float" && wanted !== "int" && wanted !== "uint")
    return convert({ code: `so_from_float(${code})`, as: "value" }, wanted);
  if (as === "bool") return convert({ code: `so_boolean(${code})`, as: "ref" }, wanted);
  if (wanted === "bool") return `(${convert({ code, as }, "ref")} == SO_TRUE)`;
  if (as === "word" && wanted === "value") return `so_widen(${code})`;
  if (as === "word" && wanted === "ref") return `so_ref_of_word(${code})`;
  if (as === "value" && wanted === "word") return code === "SO_NAN" ? "SO_WORD_NAN" : `so_narrow(${code})`;
  if (as === "ref" && wanted === "word") return `so_word_of_ref(${code})`;
  if (as === "ref" && wanted === "value") return `so_box(${code})`;
  if (as === "value" && wanted === "ref") return `so_unbox(${code})`;
  if (as === "ref" || wanted === "ref")
    throw new Error(`${code} is held as ${as}, and cannot become ${wanted}`);
  return `(${cTypes[wanted]})${code}`;
}

export function floatLiteral(number: number): string {
  const single = Math.fround(number);
  if (Number.isNaN(single)) return "NAN";
  const size = Number.isFinite(single) ? `${Math.abs(single).toExponential(9)}f` : "INFINITY";
  return single < 0 || Object.is(single, -0) ? `(-${size})` : size;
}
