import type { Buffers, Scalars } from "./table.js";

/** How a plain value crosses between the two languages. */
export interface ScalarFacts {
  /** The C type that it has in the generated code. */
  readonly cType: string;
  /** How the compiler passes it: see `callC`. A "wide" one goes as its low and its high 32 bits. */
  readonly letter: "i" | "u" | "a" | "f" | "d" | "b" | "wide";
  /** The macro of solder-foreign.h that tests a header's type, and its further arguments. */
  readonly test: readonly [macro: string, ...rest: string[]];
}

const integer = (bits: number, isSigned: boolean): ScalarFacts => ({
  cType: `${isSigned ? "" : "u"}int${bits}_t`,
  letter: bits === 64 ? "wide" : bits === 32 && !isSigned ? "u" : "i",
  test: [isSigned ? "SOLDER_IS_SIGNED" : "SOLDER_IS_UNSIGNED", `${bits / 8}`],
});

export const SCALARS: Readonly<Record<keyof Scalars, ScalarFacts>> = {
  i8: integer(8, true),
  u8: integer(8, false),
  i16: integer(16, true),
  u16: integer(16, false),
  i32: integer(32, true),
  u32: integer(32, false),
  i64: integer(64, true),
  u64: integer(64, false),
  isize: { cType: "intptr_t", letter: "i", test: ["SOLDER_IS_ISIZE"] },
  usize: { cType: "uintptr_t", letter: "u", test: ["SOLDER_IS_USIZE"] },
  enum: { cType: "int32_t", letter: "i", test: ["SOLDER_IS_ENUM"] },
  f32: { cType: "float", letter: "f", test: ["SOLDER_IS", "float"] },
  f64: { cType: "double", letter: "d", test: ["SOLDER_IS", "double"] },
  bool: { cType: "_Bool", letter: "b", test: ["SOLDER_IS", "_Bool"] },
  pointer: { cType: "void *", letter: "a", test: ["SOLDER_IS_POINTER"] },
};

export interface BufferFacts {
  readonly view: string;
  readonly test: ScalarFacts["test"];
}

export const BUFFERS: Readonly<Record<keyof Buffers, BufferFacts>> = {
  bytes: { view: "Uint8Array", test: ["SOLDER_IS_BYTES"] },
  "const bytes": { view: "Uint8Array", test: ["SOLDER_IS_CONST_BYTES"] },
  "i8[]": { view: "Int8Array", test: ["SOLDER_IS_SIGNED_ARRAY", "1"] },
  "u8[]": { view: "Uint8Array", test: ["SOLDER_IS_UNSIGNED_ARRAY", "1"] },
  "i16[]": { view: "Int16Array", test: ["SOLDER_IS_SIGNED_ARRAY", "2"] },
  "u16[]": { view: "Uint16Array", test: ["SOLDER_IS_UNSIGNED_ARRAY", "2"] },
  "i32[]": { view: "Int32Array", test: ["SOLDER_IS_SIGNED_ARRAY", "4"] },
  "u32[]": { view: "Uint32Array", test: ["SOLDER_IS_UNSIGNED_ARRAY", "4"] },
  "i64[]": { view: "BigInt64Array", test: ["SOLDER_IS_SIGNED_ARRAY", "8"] },
  "u64[]": { view: "BigUint64Array", test: ["SOLDER_IS_UNSIGNED_ARRAY", "8"] },
  "f32[]": { view: "Float32Array", test: ["SOLDER_IS_ARRAY", "float"] },
  "f64[]": { view: "Float64Array", test: ["SOLDER_IS_ARRAY", "double"] },
  "usize*": { view: "Uint32Array", test: ["SOLDER_IS_UNSIGNED_ARRAY", "sizeof(void *)"] },
};

export interface ScalarValue {
  readonly kind: "scalar";
  readonly name: keyof Scalars;
}

export interface CallbackValue {
  readonly kind: "callback";
  readonly name: "callback";
  readonly isKept: boolean;
  readonly args: readonly PlainValue[];
  readonly returns: ScalarValue | undefined;
  readonly onError: number;
  readonly slots: number;
}

export type PlainValue = ScalarValue | { readonly kind: "string"; readonly name: "string" };

/** A type of a table, once it has been checked. */
export type Value =
  | PlainValue
  | CallbackValue
  | { readonly kind: "buffer"; readonly name: keyof Buffers; readonly isKept: boolean };

/** A string is an address on its way from C. */
export function factsOf(value: PlainValue): ScalarFacts {
  return SCALARS[value.kind === "string" ? "pointer" : value.name];
}

/** The letters by which the compiler passes an argument. A callback is its slot and its id. */
export function lettersOf(value: Value): string {
  if (value.kind === "callback") return "ii";
  if (value.kind === "string" || value.name === "const bytes") return "r";
  if (value.kind === "buffer") return "p";
  return SCALARS[value.name].letter.replace("wide", "uu");
}

/** A wide result is its low half, and `solder_high_half` then gives the other. */
export function resultLetterOf(value: PlainValue | undefined): string {
  return value === undefined ? "v" : factsOf(value).letter.replace("wide", "u");
}
