import type { Instance } from "../analysis/instance.js";
import { comparePlaces, placeOf } from "../facts/places.js";
import { getOrCreate } from "../memoize.js";
import type { TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";

/** A function, with what tells it from all others even after an edit elsewhere. */
export interface Identified {
  fn: TypedFunction;
  /** Its file and name. For a copy, those of the function that it was copied for, and the names of the calls from there. */
  identity: string;
  /** It is the app's, or was copied for the app. */
  servesApp: boolean;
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

/** The functions in the order of the source that they serve. The app's come last, so that its edits move no others. */
export function inSourceOrder({ facts, functions }: TypedProgram): Identified[] {
  const instances = [...facts.graph.instances].sort((a, b) => a.depth - b.depth || bySite(a, b));
  const identities = identify(instances);
  const roots = new Map(instances.map(({ id, root }) => [id, root.code]));
  return functions
    .map((fn) => ({
      fn,
      identity: identities.get(fn.id) ?? fn.code.name,
      place: placeOf(roots.get(fn.id) ?? fn.code),
    }))
    .sort((a, b) => comparePlaces(a.place, b.place) || (a.identity < b.identity ? -1 : 1))
    .map(({ fn, identity, place }) => ({ fn, identity, servesApp: place.isInApp }));
}
