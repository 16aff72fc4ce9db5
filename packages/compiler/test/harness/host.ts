import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Compilation, type CompileOptions, compile } from "../../src/index.js";
import { execute, type Outcome } from "./execute.js";
import { testFolder } from "./folders.js";
import { buildExecutable } from "./gcc.js";
import type { Program } from "./programs.js";

export interface BuildOptions {
  optimizations: CompileOptions["optimizations"];
  sanitize?: boolean;
  onPass?: CompileOptions["onPass"];
}

export interface RunOptions {
  /** Collect at every allocation. */
  stress?: boolean;
  limitSeconds?: number;
}

/** A few times a micro:bit's, for wider pointers and boxed values, and small enough that a leak shows. */
const HEAP_BYTES = 64 << 10;
const LARGE_HEAP_BYTES = 16 << 20;

/** As on a chip, the stack of a `runaway-*` program is smaller than its heap. */
const RUNAWAY_STACK_BYTES = 24 << 10;

/** The check of the stack goes by the stack pointer, so locals have to lie there. */
const ASAN_OPTIONS = "detect_leaks=0:detect_stack_use_after_return=0";

export function compileForHost(
  entry: string,
  optimizations: BuildOptions["optimizations"],
  onPass?: CompileOptions["onPass"],
): Promise<Compilation> {
  const startup = [join(testFolder, "harness", "host-startup.ts")];
  return compile({ entry, startup, optimizations, verifies: true, onPass });
}

/** Writes `program.c` and `program` into the folder, and gives the path of the latter. */
export async function buildForHost(program: Program, folder: string, options: BuildOptions): Promise<string> {
  const { source } = await compileForHost(program.entry, options.optimizations, options.onPass);
  return buildSource(source, folder, options.sanitize ?? true);
}

export async function buildSource(source: string, folder: string, sanitize: boolean): Promise<string> {
  const executable = join(folder, "program");
  await writeFile(`${executable}.c`, source);
  await buildExecutable(`${executable}.c`, executable, sanitize);
  return executable;
}

export function runOnHost(program: Program, executable: string, options: RunOptions = {}): Promise<Outcome> {
  const heapBytes = program.isLarge ? LARGE_HEAP_BYTES : HEAP_BYTES;
  const env = {
    ASAN_OPTIONS,
    SOLDER_HEAP_BYTES: process.env.SOLDER_HEAP_BYTES ?? String(heapBytes),
    ...(basename(program.entry).startsWith("runaway-") && {
      SOLDER_STACK_BYTES: String(RUNAWAY_STACK_BYTES),
    }),
    ...(options.stress && { SOLDER_GC_STRESS: "1" }),
  };
  return execute(executable, [], { env, limitSeconds: options.limitSeconds });
}
