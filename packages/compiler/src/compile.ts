import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { analyse } from "./analyse.js";
import type { CallGraph } from "./analysis/call-graph.js";
import { Effort } from "./analysis/effort.js";
import type { World } from "./analysis/world.js";
import { findFailingCalls } from "./checks/failing-calls.js";
import { checkInterrupts } from "./checks/interrupts.js";
import { findLargeFunctions } from "./checks/large-functions.js";
import { findRefusals } from "./checks/refusals.js";
import { findRepeatedWrappers } from "./checks/run-once.js";
import { CompileError, type Diagnostic, type SourceLocation, type Warning } from "./diagnostics.js";
import { emit } from "./emit/emit.js";
import type { Part } from "./emit/file.js";
import { AllocatingLines } from "./emit/lines.js";
import { Output } from "./emit/output.js";
import { PART_SIZE } from "./emit/partition.js";
import { type ErrorTexts, stripErrorTexts } from "./error-texts/strip.js";
import { type Cost, explain } from "./explain.js";
import { Facts } from "./facts/facts.js";
import { countPriorities } from "./facts/priorities.js";
import { bundleBuiltins, bundleProgram, digestOf, readBuiltins } from "./frontend/bundle.js";
import { type BundledText, Source } from "./frontend/source.js";
import { computeTables } from "./frontend/tables.js";
import { lowerProgram } from "./lower/program.js";
import { type Optimizations, resolveOptimizations } from "./optimizations.js";
import { usesFloats } from "./passes/floats.js";
import { type PassListener, runPasses } from "./passes/run.js";
import { type PhaseListener, timePhases } from "./phases.js";
import { freeze } from "./typed/freeze.js";

export interface CompileOptions {
  /** The path of the program's main module. */
  entry: string;
  /** Modules to run before it, such as a board's. */
  startup?: string[];
  /** For esbuild, to resolve or load modules. */
  plugins?: Plugin[];
  /** All are on by default. */
  optimizations?: boolean | Partial<Optimizations>;
  /** Makes each object record the line that allocated it. The runtime must be built with the same option. */
  heapProfile?: boolean;
  /** The least that the heap will have, by default 1 KiB. A program that can never fill it gets no collector. */
  heapBytes?: number;
  /** Puts short tokens in place of the literal text in the messages of errors, and gives `errorTexts`. */
  stripErrorTexts?: boolean;
  /** About the most operations that one of the `parts` has. Defaults to 2,000. */
  partSize?: number;
  /** Checks the typed IR after each pass, as the compiler's tests do. */
  verifies?: boolean;
  /** Called as the typed IR is made, with the name "freeze", and after each pass. */
  onPass?: PassListener;
  /** Is given the time that each phase took. Each pass is one. */
  onPhase?: PhaseListener;
}

/** A program's modules, resolved and read. */
export interface Bundle {
  /** Changes with anything in them that the compiler reads, so a cache can go by it. */
  digest(): string;
}

export interface Compilation {
  /** One C file, to be built with what `runtimeFor` gives. */
  source: string;
  /**
   * The same program as C files that can be built in its place, side by side. An edit leaves most of them as they were.
   * A small program has one, which is `source`.
   */
  parts: readonly Part[];
  /** The functions that lost types have made very large. */
  warnings: readonly Warning[];
  /** The app's own calls that throw whenever they are reached, such as that of a misspelt method. */
  failingCalls: readonly Warning[];
  /** Whether it computes in single precision, and so gains from an FPU. */
  usesFloats: boolean;
  /** Whether it has async functions or generators, whose calls nest on the stack as a recursion does. */
  hasCoroutines: boolean;
  /** How many different priorities its interrupts may have, and so how deeply their handlers may nest. */
  interruptPriorities: number;
  /** The places where the program allocates, computes with doubles, or tests what kind of number it has. */
  explain(): Cost[];
  /** With `stripErrorTexts`: the text for which each token stands. */
  errorTexts?: ErrorTexts;
  /** With `heapProfile`: the lines that allocate, by the numbers that the firmware reports. */
  allocatingLines?: readonly (SourceLocation | undefined)[];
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

/** Starts again whenever a function that was taken to run once turns out not to. */
function analyseWhole(
  builtins: Source,
  source: Source,
  optimizations: Optimizations,
): { world: World; graph: CallGraph } {
  const repeated = new Set<number>();
  const effort = new Effort();
  for (;;) {
    const { world, graph } = analyse(lowerProgram(builtins, source, repeated), optimizations, effort);
    const found = findRepeatedWrappers(graph);
    if (found.length === 0) return { world, graph };
    for (const { at } of found) repeated.add(at);
  }
}

type BundleOption = "entry" | "startup" | "plugins";

const bundledTexts = new WeakMap<Bundle, BundledText>();

/** The quick first half of `compile`. Throws a `CompileError` for a module that cannot be found or parsed. */
export async function bundle(options: Pick<CompileOptions, BundleOption | "onPhase">): Promise<Bundle> {
  const end = timePhases(options.onPhase);
  const { entry, startup = [], plugins = [] } = options;
  const modules = [...startup, entry].map((path) => resolve(path));
  const text = await bundleProgram(modules, plugins);
  const made = { digest: () => digestOf(text) };
  bundledTexts.set(made, text);
  end("bundle");
  return made;
}

/** Throws a `CompileError` for a program that would not do in firmware what it does in Node. */
export async function compile(options: CompileOptions): Promise<Compilation> {
  return compileBundle(await bundle(options), options);
}

/** The second half of `compile`. */
export async function compileBundle(
  bundled: Bundle,
  options: Omit<CompileOptions, BundleOption> = {},
): Promise<Compilation> {
  const { optimizations, heapProfile = false, verifies = false, onPass, onPhase } = options;
  const text = bundledTexts.get(bundled);
  if (text === undefined) throw new TypeError("compileBundle takes what bundle() gives");
  const end = timePhases(onPhase);
  const builtins = await (options.stripErrorTexts ? readBuiltins() : bundleBuiltins());
  const source = new Source(text, false);
  const chosen = resolveOptimizations(optimizations);
  if (chosen.tables) computeTables(source);
  const errorTexts = options.stripErrorTexts ? stripErrorTexts([builtins, source]) : undefined;
  end("parse");
  const { world, graph } = analyseWhole(builtins, source, chosen);
  end("analyse");
  const diagnostics = [...findRefusals(graph), ...checkInterrupts(graph)];
  if (diagnostics.length > 0) throw new CompileError(distinct(diagnostics));
  const failingCalls = findFailingCalls(graph);
  end("checks");
  const facts = new Facts(world, graph);
  end("facts");
  const program = freeze(facts);
  program.heapBytes = options.heapBytes ?? program.heapBytes;
  const warnings = findLargeFunctions(program.functions);
  const afterPass: PassListener = (pass, dump) => {
    onPass?.(pass, dump);
    end(pass);
  };
  runPasses(program, { verifies, onPass: afterPass, keepsCollector: heapProfile });
  const output = new Output(program, heapProfile ? new AllocatingLines() : undefined);
  const files = emit(output, options.partSize ?? PART_SIZE);
  end("emit");
  return {
    ...files,
    warnings,
    failingCalls,
    usesFloats: usesFloats(program),
    hasCoroutines: program.savedTypes.size > 0,
    interruptPriorities: countPriorities(graph),
    explain: () => explain(program),
    errorTexts,
    allocatingLines: output.lines?.locations,
  };
}
