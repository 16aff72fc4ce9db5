import type { Instance } from "../analysis/instance.js";
import { type Tier, tierOf } from "../facts/tiers.js";
import { getOrCreate } from "../memoize.js";
import type { TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";

/** A function, with what tells it from all others even after an edit elsewhere. */
export interface Identified {
  fn: TypedFunction;
  /** Its file and name. For a copy, those of the function that it was copied for, and the names of the calls from there. */
  identity: string;
  /** Its own, or that of the function that it was copied for. */
  tier: Tier;
}

function bySite(a: Instance, b: Instance): number {
  const callOf = ({ origin }: Instance): number => origin?.instruction.at ?? 0;
  return callOf(a) - callOf(b) || a.code.at - b.code.at || a.id - b.id;
}

/** Namesakes are numbered in the order of the source. Each copy must come after the instance that it was made for. */
function identify(instances: Instance[]): Map<number, string> {
  const identities = new Map<number, string>();
  const counts = new Map<string, number>();
  for (const { id, code, origin } of instances) {
    const path = `${origin ? identities.get(origin.caller.id) : code.source.labelAt(code.at)}/${code.name}`;
    const earlier = getOrCreate(counts, path, () => 0);
    counts.set(path, earlier + 1);
    identities.set(id, `${path}#${earlier}`);
  }
  return identities;
}

/** The functions in the order of the source that they serve. They go by tiers. */
export function inSourceOrder({ facts, functions }: TypedProgram): Identified[] {
  const instances = [...facts.graph.instances].sort((a, b) => a.depth - b.depth || bySite(a, b));
  const identities = identify(instances);
  const roots = new Map(instances.map(({ id, root }) => [id, root.code]));
  return functions
    .map((fn) => {
      const root = roots.get(fn.id) ?? fn.code;
      return { fn, identity: identities.get(fn.id) ?? fn.code.name, tier: tierOf(root), at: root.at };
    })
    .sort((a, b) => a.tier - b.tier || a.at - b.at || (a.identity < b.identity ? -1 : 1));
}
