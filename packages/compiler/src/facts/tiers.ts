import type { Source } from "../frontend/source.js";

/**
 * How likely an edit of the app is to change something: a package's code seldom, and the built-ins that it uses more
 * often. What is numbered goes in this order, so that an edit moves little.
 */
export enum Tier {
  packages,
  builtins,
  app,
}

export function tierOf({ source, at }: { source: Source; at: number }): Tier {
  if (source.isBuiltin) return Tier.builtins;
  return source.packageAt(at) === undefined ? Tier.app : Tier.packages;
}
