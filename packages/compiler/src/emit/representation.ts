import { INT32_MAX, INT32_MIN, Kind, type Type, UINT32_MAX } from "../types/type.js";

/** How C holds a value. A constant is not held at all. */
export type Representation = "none" | "bool" | "int" | "uint" | "word" | "ref" | "value";

export const cTypes: Readonly<Record<Representation, string>> = {
  none: "void",
  bool: "bool",
  int: "int32_t",
  uint: "uint32_t",
  word: "so_word",
  ref: "so_ref",
  value: "so_value",
};

/** A piece of C that needs no parentheses around it. */
export interface Expression {
  code: string;
  as: Representation;
}

/** What a word holds besides integers, and the least of those. These agree with runtime/word.h. */
const WORD_KINDS = Kind.nullish | Kind.boolean | Kind.absent | Kind.nan;
export const WORD_MIN = INT32_MIN + 6 * 2 ** 24;

export function narrowestFor(type: Type): Representation {
  if (type.is(Kind.boolean)) return "bool";
  if (type.isIntegerIn(INT32_MIN, INT32_MAX)) return "int";
  if (type.isIntegerIn(0, UINT32_MAX)) return "uint";
  if (type.without(WORD_KINDS).isIntegerIn(WORD_MIN, INT32_MAX)) return "word";
  return type.has(Kind.number) ? "value" : "ref";
}

export interface Storage {
  cType: string;
  bytes: number;
}

const shortIntegers = [
  { cType: "uint8_t", bytes: 1, min: 0, max: 0xff },
  { cType: "int8_t", bytes: 1, min: -0x80, max: 0x7f },
  { cType: "uint16_t", bytes: 2, min: 0, max: 0xffff },
  { cType: "int16_t", bytes: 2, min: -0x8000, max: 0x7fff },
];

/** How memory holds a value, with its size on a chip. */
export function storageFor(type: Type, as: Representation): Storage {
  const short = as === "int" ? shortIntegers.find(({ min, max }) => type.isIntegerIn(min, max)) : undefined;
  if (as === "bool") return { cType: "bool", bytes: 1 };
  return short ?? { cType: cTypes[as], bytes: as === "value" ? 8 : 4 };
}

/** The caller knows that both representations can hold the value. */
export function convert({ code, as }: Expression, wanted: Representation): string {
  if (as === wanted) return code;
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
