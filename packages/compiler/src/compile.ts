import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { analyse } from "./analysis/analyse.js";
import { CompileError, type Diagnostic } from "./diagnostics.js";
import { emitFile } from "./emit/file.js";
import { bundleBuiltins, bundleProgram } from "./frontend/bundle.js";
import { lowerProgram } from "./lower/program.js";
import { type Optimizations, resolveOptimizations } from "./optimizations.js";
import { CallGraph } from "./passes/call-graph.js";
import { checkInterrupts } from "./passes/interrupts.js";
import { findRefusals } from "./passes/refusals.js";

export interface CompileOptions {
  /** The path of the program's main module. */
  entry: string;
  /** Modules to run before it, such as a board's. */
  startup?: string[];
  /** For esbuild, to resolve or load modules. */
  plugins?: Plugin[];
  /** All are on by default. */
  optimizations?: boolean | Partial<Optimizations>;
}

export interface Compilation {
  /** One C file, to be built with what `runtimeFor` gives. */
  source: string;
}

const MAX_DIAGNOSTICS = 10;

function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  const byPlace = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { location, reason } = diagnostic;
    const place = location ? `${location.file}:${location.line}:${location.column}` : reason;
    if (!byPlace.has(place)) byPlace.set(place, diagnostic);
  }
  return [...byPlace.values()].slice(0, MAX_DIAGNOSTICS);
}

/** Throws a `CompileError` for a program that would not do in firmware what it does in Node. */
export async function compile({
  entry,
  startup = [],
  plugins = [],
  optimizations,
}: CompileOptions): Promise<Compilation> {
  const modules = [...startup, entry].map((path) => resolve(path));
  const [builtins, source] = await Promise.all([bundleBuiltins(), bundleProgram(modules, plugins)]);
  const { world, roots } = analyse(lowerProgram(builtins, source), resolveOptimizations(optimizations));
  const graph = new CallGraph(roots);
  const diagnostics = [...findRefusals(graph), ...checkInterrupts(graph)];
  if (diagnostics.length > 0) throw new CompileError(distinct(diagnostics));
  return { source: emitFile(world, graph) };
}
