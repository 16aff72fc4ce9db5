import type { AnyNode } from "acorn";
import { inlineBabelHelpers } from "./babel.js";
import { declaratorOf, removeHelpers } from "./bundler-helpers.js";
import { outlineCopyLoops } from "./copy-loops.js";
import { rewriteInterop } from "./interop.js";
import type { Modules } from "./modules.js";
import { unwrapModules } from "./modules.js";
import { failOptionalRequires } from "./optional-requires.js";
import type { Source } from "./source.js";

export interface Preparation extends Modules {
  /** The names of the bundler's helpers, which are taken out. */
  helpers: Set<string>;
  /** The literals that are the namespaces of modules. */
  namespaces: Set<AnyNode>;
}

const prepared = new WeakMap<Source, Preparation>();

function isOfPackage(source: Source, statement: AnyNode, { loaders, fallbacks }: Modules): boolean {
  const name = declaratorOf(statement)?.id.name ?? "";
  return loaders.has(name) || fallbacks.has(`${name}.exports`) || source.isInPackage(statement.start);
}

/** Rewrites what tools have generated in a bundle, once, and gives what later passes must know of that. */
export function prepare(source: Source): Preparation {
  const known = prepared.get(source);
  if (known) return known;
  const { program } = source;
  const { helpers, namespaces } = removeHelpers(source);
  rewriteInterop(program, helpers, namespaces);

  const preparation = {
    helpers,
    namespaces: new Set(namespaces.values()),
    ...unwrapModules(source, helpers),
  };
  if (!source.isBuiltin) {
    for (const statement of program.body) {
      if (!isOfPackage(source, statement, preparation)) continue;
      inlineBabelHelpers(statement);
      outlineCopyLoops(statement);
      failOptionalRequires(statement);
    }
  }
  prepared.set(source, preparation);
  return preparation;
}
