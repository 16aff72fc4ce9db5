import type { Facts } from "../facts/facts.js";
import { internalKey, type Key } from "../ir/keys.js";
import { mayBeInHeap } from "../types/representation.js";
import type { Family, Shape } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import type { Operation, OperationOf } from "./ir.js";
import type { TypedProgram } from "./program.js";

/** The fields of a weak collection's entry, in the order that runtime/collector/weak.c expects. */
export const WEAK_KEYS: Key[] = [internalKey("$weakOwner"), internalKey("$weakValue")];

/** Whether it calls the allocator for an object that has fields, as opposed to an array or a buffer. */
export function allocatesObject(
  { stackShapes }: TypedProgram,
  operation: Operation,
): operation is OperationOf<"allocate"> {
  if (operation.kind !== "allocate" || operation.hasRoom) return false;
  const { shape } = operation;
  const isList = shape.template.kind === "array" || shape.template.kind === "buffer";
  return !isList && !shape.single && !stackShapes.has(shape);
}

/** The fields that a new object marks as absent. */
export function missingKeysOf(facts: Facts, { family, cells }: Shape): Key[] {
  const keys = facts.storedFields(family).map(({ key }) => key);
  return keys.filter((key) => !family.startsWith(key) && cells.get(key)?.type.has(Kind.absent));
}

/** The fields that hold nothing but references, in their order in the family's map. */
export function referenceKeysOf(facts: Facts, family: Family): Key[] {
  const fields = facts.storedFields(family);
  if (fields.some(({ key }) => WEAK_KEYS.includes(key))) return [];
  return fields
    .filter(({ type }) => mayBeInHeap(type) && facts.representationOf(type) === "ref")
    .map(({ key }) => key);
}
