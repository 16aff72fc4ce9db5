import type { Source } from "../frontend/source.js";

/** Where something stands in the source. An edit moves what follows it, but keeps the order. */
export interface Place {
  isInApp: boolean;
  isBuiltin: boolean;
  at: number;
}

export function placeOf({ source, at }: { source: Source; at: number }): Place {
  const { isBuiltin } = source;
  return { isInApp: !isBuiltin && source.packageAt(at) === undefined, isBuiltin, at };
}

/** The built-ins, then the packages, then the app, which is edited most. */
export function comparePlaces(a: Place, b: Place): number {
  return Number(a.isInApp) - Number(b.isInApp) || Number(b.isBuiltin) - Number(a.isBuiltin) || a.at - b.at;
}
