import type { CallGraph } from "../analysis/call-graph.js";
import type { World } from "../analysis/world.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import { Kind, type Type } from "../types/type.js";
import type { IsLive } from "./liveness.js";
import { comparePlaces, type Place, placeOf } from "./places.js";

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

const kindOrder = ["symbol", "bigint", "instance", "object", "function", "box"];

/** The ids of static objects start at a multiple of this, so that a new family seldom moves them. */
const STATIC_ID_STEP = 64;

/** A well-known symbol is made nowhere. */
const NOWHERE: Place = { isInApp: false, isBuiltin: true, at: -1 };

interface Survey {
  tested: Set<Family>;
  inHeap: Set<Family>;
  /** The first place that makes an object of each family. */
  places: Map<Family, Place>;
}

function survey(graph: CallGraph, isLive: IsLive): Survey {
  const found: Survey = { tested: new Set(), inHeap: new Set(), places: new Map() };
  for (const instance of graph.instances) {
    graph.forEachStepOf(instance, (step, { instruction }) => {
      if (step.kind === "choose") for (const { family } of step.args[0].type.shapes) found.tested.add(family);
      if (step.kind !== "allocate") return;
      const { family, single } = step.shape;
      if (!single && isLive(step)) found.inHeap.add(family);
      const place = placeOf({ source: instance.code.source, at: instruction.at });
      const known = found.places.get(family);
      if (known === undefined || comparePlaces(place, known) < 0) found.places.set(family, place);
    });
  }
  return found;
}

/** So that most tests are of a range. */
function byKindAndHierarchy(families: Family[]): Family[] {
  const hierarchies = new Map<Family, Family[]>();
  for (const family of families) getOrCreate(hierarchies, family.hierarchy, (): Family[] => []).push(family);
  const rankOf = ({ template }: Family): number => kindOrder.indexOf(template.kind);
  return [...hierarchies.values()].flat().sort((a, b) => rankOf(a) - rankOf(b));
}

/**
 * Numbers the families in the order of the source, with the app's after the others, so that an edit of the app changes
 * few ids. In both groups those that are tested come first, since a small id makes a short instruction. Static objects
 * that are never tested come last, beyond the collector's table.
 */
export class TypeIds {
  readonly #ids = new Map<Family, number>();
  #next = FIRST_FAMILY_ID;

  constructor(world: World, graph: CallGraph, isLive: IsLive) {
    const { tested, inHeap, places } = survey(graph, isLive);
    const placeOfFamily = (family: Family): Place => places.get(family) ?? NOWHERE;
    const families = [...world.families.values()]
      .filter(({ template }) => nativeIds[template.kind] === undefined)
      .sort((a, b) => comparePlaces(placeOfFamily(a), placeOfFamily(b)));
    for (const isInApp of [false, true]) {
      const group = families.filter((family) => placeOfFamily(family).isInApp === isInApp);
      for (const family of byKindAndHierarchy(group.filter((one) => tested.has(one)))) this.of(family);
      for (const family of group) if (inHeap.has(family)) this.of(family);
    }
    this.#next = Math.ceil(this.#next / STATIC_ID_STEP) * STATIC_ID_STEP;
    for (const family of families) if (family.shapes.some(({ single }) => single)) this.of(family);
  }

  /** In the order of their ids. */
  get families(): Iterable<Family> {
    return this.#ids.keys();
  }

  of(family: Family): number {
    return getOrCreate(this.#ids, family, () => this.#next++);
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
