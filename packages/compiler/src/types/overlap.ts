import { Kind, type Type } from "./type.js";

const SENTINELS = Kind.nullish | Kind.boolean | Kind.absent;

/** Whether values of the two types may have the same type id. */
export function overlaps(a: Type, b: Type): boolean {
  if (a.has(b.kinds & SENTINELS)) return true;
  if ((a.has(Kind.number) && b.has(Kind.number)) || (a.has(Kind.string) && b.has(Kind.string))) return true;
  if (!a.has(Kind.shape) || !b.has(Kind.shape)) return false;
  const families = new Set(a.shapes.map(({ family }) => family));
  return b.shapes.some(({ family }) => families.has(family));
}
