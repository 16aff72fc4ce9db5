import { unrollBabelClasses } from "./babel.js";
import { removeHelpers } from "./bundler-helpers.js";
import { rewriteInterop } from "./interop.js";
import type { Modules } from "./modules.js";
import { unwrapModules } from "./modules.js";
import type { Source } from "./source.js";

export interface Preparation extends Modules {
  /** The names of the bundler's helpers, which are taken out. */
  helpers: Set<string>;
}

const prepared = new WeakMap<Source, Preparation>();

/** Rewrites what tools have generated in a bundle, once, and gives what later passes must know of that. */
export function prepare(source: Source): Preparation {
  const known = prepared.get(source);
  if (known) return known;
  const { program } = source;
  const helpers = removeHelpers(source);
  rewriteInterop(program, helpers);
  if (!source.isBuiltin) unrollBabelClasses(program);
  const preparation = { helpers, ...unwrapModules(source, helpers) };
  prepared.set(source, preparation);
  return preparation;
}
