import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { resolveOptimizations } from "../../src/optimizations.js";
import { testFolder } from "../harness/folders.js";
import type { BuildOptions } from "../harness/host.js";
import { type Program, parseSeeds, programAt, programsIn, randomProgram } from "../harness/programs.js";

const passes = Object.keys(resolveOptimizations());

export const USAGE = `Usage: node packages/compiler/test/try.js [OPTION]... [FILE | FOLDER | SEED | SEED-SEED]...

Builds each program for the host, compares it with Node, and prints a line for each failure.
A path may also start from test/ or test/programs/. With none, all of test/programs/ is tried.
A file with a "// refused:" mark has to be refused.

  --no-optimize    switch every optimization off
  --without NAME   switch one off: ${passes.join(", ")}
  --stress         collect at every allocation, but for large/
  --no-sanitize    build without the sanitizers, which is quicker
  --keep DIR       leave each program's IR, C, executable and outputs in a folder under DIR
  --limit SECONDS  stop a run after this long (default 10, or 60 with --stress)
  --verbose        print the whole of each failure`;

export interface Settings extends BuildOptions {
  stress: boolean;
  keep: string | undefined;
  limitSeconds: number;
  verbose: boolean;
}

export interface Request {
  programs: Program[];
  settings: Settings;
}

function programsFor(argument: string): Program[] {
  const seeds = parseSeeds(argument);
  if (seeds !== undefined) return seeds.map(randomProgram);
  const bases = [join(testFolder, "programs"), testFolder];
  const path = [resolve(argument), ...bases.map((base) => join(base, argument))].find(existsSync);
  if (path === undefined) throw new Error(`${argument} is no file, folder, seed or range of seeds`);
  return statSync(path).isDirectory() ? programsIn(path) : [programAt(path)];
}

function switchedOff(names: string[]): Record<string, boolean> {
  const unknown = names.find((name) => !passes.includes(name));
  if (unknown !== undefined) throw new Error(`${unknown} is not one of ${passes.join(", ")}`);
  return Object.fromEntries(names.map((name) => [name, false]));
}

/** Gives nothing when help is asked for. */
export function readRequest(args: string[]): Request | undefined {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      "no-optimize": flag,
      without: { type: "string", multiple: true, default: [] },
      stress: flag,
      "no-sanitize": flag,
      keep: { type: "string" },
      limit: { type: "string" },
      verbose: flag,
      help: flag,
    },
  });
  if (values.help) return undefined;

  const limitSeconds = Number(values.limit ?? (values.stress ? 60 : 10));
  if (!Number.isInteger(limitSeconds) || limitSeconds < 1) {
    throw new Error(`--limit takes whole seconds, not ${values.limit}`);
  }
  return {
    programs: positionals.length > 0 ? positionals.flatMap(programsFor) : programsIn(),
    settings: {
      optimizations: values["no-optimize"] ? false : switchedOff(values.without),
      sanitize: !values["no-sanitize"],
      stress: values.stress,
      keep: values.keep && resolve(values.keep),
      limitSeconds,
      verbose: values.verbose,
    },
  };
}
