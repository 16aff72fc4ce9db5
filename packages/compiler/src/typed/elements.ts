import type { Facts } from "../facts/facts.js";
import { narrowestFor } from "../types/representation.js";
import type { Shape } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import type { Operand } from "./ir.js";

export type ElementKind = "int" | "word" | "ref" | "value";

/** The detail of an access to an element whose first operand is the array's block, from `blockOf`. */
export const IN_BLOCK = "inBlock";

/** Fewer elements take less flash as instructions. */
const LEAST_TABLE = 3;

export function elementKindOf({ world }: Facts, { elements: { type } }: Shape): ElementKind {
  if (!world.optimizations.unboxing) return "value";
  const as = narrowestFor(type);
  if (as === "bool") return "ref";
  return as === "int" || as === "word" || as === "ref" ? as : "value";
}

/** Undefined where the arrays differ in how they hold their elements. */
export function commonKindOf(facts: Facts, array: Operand): ElementKind | undefined {
  const filled = array.type.shapes.filter(({ elements }) => !elements.type.isEmpty);
  const [as, other] = new Set(filled.map((shape) => elementKindOf(facts, shape)));
  return other === undefined ? as : undefined;
}

/** Whether the elements of an array literal can lie in flash. */
export function isTableOfConstants(facts: Facts, shape: Shape, elements: Operand[]): boolean {
  if (elements.length < LEAST_TABLE || !elements.every(({ type }) => type.isConstant)) return false;
  // A boxed address is no constant to the linker.
  const hasAddress = elements.some(({ type }) => type.has(Kind.string | Kind.shape));
  return !hasAddress || elementKindOf(facts, shape) !== "value";
}
