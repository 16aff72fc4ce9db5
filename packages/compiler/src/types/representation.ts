import { INT32_MAX, INT32_MIN, Kind, type Type, UINT32_MAX } from "./type.js";

/** How a value is held. A constant is not held at all. */
export type Representation = "none" | "bool" | "int" | "uint" | "word" | "float" | "ref" | "value";

/** What a word holds besides integers, and the least of those. These agree with runtime/word.h. */
const WORD_KINDS = Kind.nullish | Kind.boolean | Kind.absent | Kind.nan;
export const WORD_MIN = INT32_MIN + 6 * 2 ** 24;

export function narrowestFor(type: Type): Representation {
  if (type.is(Kind.boolean)) return "bool";
  if (type.isIntegerIn(INT32_MIN, INT32_MAX)) return "int";
  if (type.isIntegerIn(0, UINT32_MAX)) return "uint";
  if (type.without(WORD_KINDS).isIntegerIn(WORD_MIN, INT32_MAX)) return "word";
  if (type.isSingle && type.is(Kind.number)) return "float";
  return type.has(Kind.number) ? "value" : "ref";
}

/** How many bytes a field takes on a chip. */
export function bytesFor(type: Type, as: Representation): number {
  if (as === "value") return 8;
  if (as === "bool") return 1;
  if (as !== "int") return 4;
  if (type.isIntegerIn(0, 0xff) || type.isIntegerIn(-0x80, 0x7f)) return 1;
  return type.isIntegerIn(0, 0xffff) || type.isIntegerIn(-0x8000, 0x7fff) ? 2 : 4;
}

/** A literal string may be a narrowed one from the heap. */
export function mayBeInHeap(type: Type): boolean {
  return type.has(Kind.string) || type.shapes.some(({ single }) => !single);
}
