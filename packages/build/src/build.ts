import { constants, existsSync } from "node:fs";
import { access, mkdir, realpath, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { type CompileOptions, compile, runtimeFor } from "@solder-os/compiler";
import { BuildError, messageOf } from "./error.js";
import { ELF_FILE, link } from "./firmware/link.js";
import type { MemoryUse } from "./firmware/memory-use.js";
import { bundleForNode, type SimOptions, simulationMain } from "./node-bundle.js";
import { solderPackages } from "./solder-packages.js";
import { findTarget } from "./targets/catalog.js";
import type { Target } from "./targets/target.js";
import { runArmTool } from "./tools.js";

export interface BuildOptions {
  /** The app's main file. */
  readonly entry: string;
  /** A name that `listTargets` gives for the entry's folder. */
  readonly target: string;
  /** The folder to write to, which is made if need be. Defaults to `build/TARGET`. */
  readonly out?: string;
  /** Builds for the board's model in Node, in place of firmware. */
  readonly sim?: SimOptions;
  readonly optimizations?: CompileOptions["optimizations"];
}

export interface App {
  readonly target: Target;
  /** The absolute path of `firmware.elf`, or of `app.mjs` for Node. */
  readonly file: string;
  /** Whether `file` is an `app.mjs` that holds the board's model. */
  readonly simulated?: boolean;
  /** For firmware. */
  readonly memory?: MemoryUse;
}

async function findEntry(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isFile()) return realpath(path);
  const problem = found ? "is not a file" : "does not exist";
  throw new BuildError(
    "BAD_ENTRY",
    `${JSON.stringify(path)} ${problem}. Give the app's main file, such as src/main.ts.`,
  );
}

async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new BuildError(
      "CANNOT_WRITE",
      `cannot write to ${folder}: ${messageOf(error)}. Choose another with --out.`,
    );
  }
}

/** Rejects with a `BuildError`, or with the compiler's `CompileError`. */
export async function build(options: BuildOptions): Promise<App> {
  const entry = await findEntry(options.entry);
  const target = findTarget(options.target, dirname(entry));
  if (target.module !== undefined && !existsSync(target.module)) {
    const advice = 'Build or reinstall its package, or correct its "module".';
    throw new BuildError(
      "BAD_TARGET",
      `${target.name} needs ${target.module}, which does not exist. ${advice}`,
    );
  }
  const folder = resolve(options.out ?? join("build", target.name));
  await makeFolder(folder);

  if (options.sim) {
    if (target.platform === "node" || target.model === undefined) {
      throw new BuildError(
        "CANNOT_RUN",
        `${target.name} has no model. Leave out --sim, or choose a board that "solder targets" lists with one.`,
      );
    }
    const file = join(folder, "app.mjs");
    await bundleForNode(entry, target, file, simulationMain(entry, target, options.sim));
    return { target, file, simulated: true };
  }
  if (target.platform === "node") {
    const file = join(folder, "app.mjs");
    await bundleForNode(entry, target, file);
    return { target, file };
  }
  // Finds out that the toolchain is missing before the slow part, not after.
  await runArmTool("gcc", ["--version"], folder);
  const { source } = await compile({
    entry,
    startup: [target.module],
    plugins: [solderPackages(entry, target)],
    optimizations: options.optimizations,
  });
  const memory = await link(source, runtimeFor("cortex-m"), target, folder);
  return { target, file: join(folder, ELF_FILE), memory };
}
