import type { AnyNode } from "acorn";
import { inlineBabelHelpers } from "./babel.js";
import { BabelHelpers } from "./babel-helpers.js";
import { declaratorOf, removeHelpers } from "./bundler-helpers.js";
import { foldComposedPatterns } from "./composed-patterns.js";
import { outlineCopyLoops } from "./copy-loops.js";
import { rewriteInterop } from "./interop.js";
import type { Modules } from "./modules.js";
import { unwrapModules } from "./modules.js";
import { failOptionalRequires } from "./optional-requires.js";
import { findPolyfills } from "./polyfills.js";
import type { Source } from "./source.js";
import { Variables } from "./variables.js";

export interface Preparation extends Modules {
  /** The names of the bundler's helpers, which are taken out. */
  helpers: Set<string>;
  /** The literals that are the namespaces of modules. */
  namespaces: Set<AnyNode>;
  /** The globals that it defines in place of the built-ins. */
  polyfills: Set<string>;
}

const prepared = new WeakMap<Source, Preparation>();

function isOfPackage(source: Source, statement: AnyNode, { loaders, fallbacks }: Modules): boolean {
  const name = declaratorOf(statement)?.id.name ?? "";
  return (
    loaders.has(name) || fallbacks.has(`${name}.exports`) || source.packageAt(statement.start) !== undefined
  );
}

function rewritePackages(source: Source, modules: Modules): void {
  const statements = source.program.body.filter((statement) => isOfPackage(source, statement, modules));
  const variables = new Variables(source.program);
  foldComposedPatterns(source.program, variables);
  inlineBabelHelpers(statements, new BabelHelpers(source, variables, modules.code));
  for (const statement of statements) {
    outlineCopyLoops(statement, variables);
    failOptionalRequires(statement);
  }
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
    polyfills: source.isBuiltin ? new Set<string>() : findPolyfills(program),
    ...unwrapModules(source, helpers),
  };
  if (!source.isBuiltin) rewritePackages(source, preparation);
  prepared.set(source, preparation);
  return preparation;
}
