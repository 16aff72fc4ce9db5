import type { CallGraph } from "../analysis/call-graph.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import { Kind, type Type } from "../types/type.js";

// These agree with `so_type` in runtime/value.h.
export const sentinels: readonly { kind: Kind; name: string }[] = [
  { kind: Kind.undefined, name: "SO_UNDEFINED" },
  { kind: Kind.null, name: "SO_NULL" },
  { kind: Kind.false, name: "SO_FALSE" },
  { kind: Kind.absent, name: "SO_ABSENT" },
  { kind: Kind.true, name: "SO_TRUE" },
];
export const NUMBER_ID = 5;
const STRING_IDS = [6, 7];
const nativeIds: Partial<Record<string, number[]>> = { buffer: [8], array: [13, 14, 15, 16] };
export const FIRST_FAMILY_ID = 17;

const kindOrder = ["symbol", "bigint", "instance", "object", "function"];

/** Numbers the families so that those which are tested get small ids, and most tests are of a range. */
export class TypeIds {
  readonly #ids = new Map<Family, number>();

  constructor(graph: CallGraph) {
    const tested = new Set<Family>();
    for (const instance of graph.instances) {
      graph.forEachStepOf(instance, (step) => {
        if (step.kind === "choose") for (const { family } of step.args[0].type.shapes) tested.add(family);
      });
    }
    const hierarchies = new Map<Family, Family[]>();
    for (const family of tested) getOrCreate(hierarchies, family.hierarchy, (): Family[] => []).push(family);
    const families = [...hierarchies.values()].flat();
    for (const kind of kindOrder)
      for (const family of families) if (family.template.kind === kind) this.of(family);
  }

  of(family: Family): number {
    return getOrCreate(this.#ids, family, () => FIRST_FAMILY_ID + this.#ids.size);
  }

  /** The ids that values of the type may have. */
  allOf(type: Type): number[] {
    const ids = sentinels.flatMap(({ kind }, id) => (type.has(kind) ? [id] : []));
    if (type.has(Kind.number)) ids.push(NUMBER_ID);
    if (type.has(Kind.string)) ids.push(...STRING_IDS);
    for (const family of new Set(type.shapes.map((shape) => shape.family))) {
      ids.push(...(nativeIds[family.template.kind] ?? [this.of(family)]));
    }
    return ids;
  }
}
