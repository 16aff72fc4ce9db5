import type { CallGraph } from "../analysis/call-graph.js";
import type { Instance } from "../analysis/instance.js";
import type { World } from "../analysis/world.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import { Kind, type Type } from "../types/type.js";
import type { IsLive } from "./liveness.js";
import { Tier, tierOf } from "./tiers.js";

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

/** Static objects that no test tells apart share this id. */
const UNTESTED_STATIC_ID = FIRST_FAMILY_ID;

/** Where objects are made. What a built-in makes for a package counts as the package's. */
interface Place {
  tier: Tier;
  isBuiltin: boolean;
  at: number;
}

/** A well-known symbol is made nowhere. */
const NOWHERE: Place = { tier: Tier.builtins, isBuiltin: true, at: -1 };

function placeOf({ code: { source }, root }: Instance, at: number): Place {
  const isForPackage = source.isBuiltin && tierOf(root.code) === Tier.packages;
  return { tier: isForPackage ? Tier.packages : tierOf({ source, at }), isBuiltin: source.isBuiltin, at };
}

function comparePlaces(a: Place, b: Place): number {
  return a.tier - b.tier || Number(b.isBuiltin) - Number(a.isBuiltin) || a.at - b.at;
}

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
      const place = placeOf(instance, instruction.at);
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
 * Numbers the families by tiers, and in the order of the source, so that an edit changes few ids. In each tier those
 * that are tested come first: a small id makes a short instruction.
 */
export class TypeIds {
  readonly #ids = new Map<Family, number>();

  constructor(world: World, graph: CallGraph, isLive: IsLive) {
    const { tested, inHeap, places } = survey(graph, isLive);
    const placeOfFamily = (family: Family): Place => places.get(family) ?? NOWHERE;
    const families = [...world.families.values()]
      .filter(({ template }) => nativeIds[template.kind] === undefined)
      .sort((a, b) => comparePlaces(placeOfFamily(a), placeOfFamily(b)));
    for (const tier of [Tier.packages, Tier.builtins, Tier.app]) {
      const group = families.filter((family) => placeOfFamily(family).tier === tier);
      byKindAndHierarchy(group.filter((family) => tested.has(family))).forEach(this.#add);
      group.filter((family) => inHeap.has(family)).forEach(this.#add);
    }
  }

  readonly #add = (family: Family): number =>
    getOrCreate(this.#ids, family, () => UNTESTED_STATIC_ID + 1 + this.#ids.size);

  /** In the order of their ids. */
  get families(): Iterable<Family> {
    return this.#ids.keys();
  }

  of(family: Family): number {
    const isUntestedStatic = !this.#ids.has(family) && family.shapes.every(({ single }) => single);
    return isUntestedStatic ? UNTESTED_STATIC_ID : this.#add(family);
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
