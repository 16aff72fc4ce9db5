import { dirname } from "node:path";
import {
  type Compilation,
  type CompileOptions,
  compile,
  type RuntimeOptions,
  runtimeFor,
} from "@solder-os/compiler";
import type { Plugin } from "esbuild";
import { installationFolder } from "../installation.js";
import { runArmTool } from "../tools.js";
import type { FirmwareCache } from "./cache.js";
import { digest, fingerprints } from "./fingerprint.js";
import { runtimeObjects } from "./gcc.js";
import type { Layout } from "./layout.js";
import { type Firmware, link } from "./link.js";

/** A cached build warns as a fresh one does. */
export type MadeFirmware = Firmware & { readonly warnings: readonly string[] };

interface LookupEntry {
  linkKey: string;
  warnings: readonly string[];
}

/**
 * Looks a build up by the very bundle that the compiler is about to read, and stops the compiler if it is there. So
 * whatever changes the program, such as a new file that an import now resolves to, also changes the key. Its entry
 * has the compiler's warnings, and the key of the images, which is made from the generated C.
 */
class Lookup {
  key: string | undefined;
  found: MadeFirmware | undefined;
  readonly plugin: Plugin;

  constructor(cache: FirmwareCache, surroundings: string) {
    this.plugin = {
      name: "solder-cache",
      setup: (bundler) =>
        bundler.onEnd(async ({ errors, outputFiles = [] }) => {
          if (errors.length > 0 || outputFiles.length === 0) return undefined;
          this.key = digest([surroundings, ...outputFiles.map(({ contents }) => contents)]);
          const entry = await cache.get<LookupEntry>(this.key);
          const firmware = entry && (await cache.get(entry.linkKey));
          this.found = firmware && { ...firmware, warnings: entry.warnings };
          return this.found && { errors: [{ text: "the cache has this build" }] };
        }),
    };
  }
}

/** Compiles and links a program, unless the cache has the result. */
export async function makeFirmware(
  program: CompileOptions & RuntimeOptions & { plugins: Plugin[] },
  layout: Layout,
  cache: FirmwareCache | undefined,
  onStep: (step: string) => void,
  onCompiled?: (compilation: Compilation) => void,
): Promise<MadeFirmware> {
  // Finds out that the toolchain is missing before the slow part, not after.
  await runArmTool("gcc", ["--version"], installationFolder);
  const runtime = runtimeFor("cortex-m", program);
  // The source map in the bundle names files from the entry's folder.
  const options = [dirname(program.entry), program.optimizations];
  const keys = cache && (await fingerprints(runtime, layout, options));
  const lookup = keys && new Lookup(cache, keys.build);
  const store = keys && { cache, key: keys.runtime };

  // gcc compiles the runtime meanwhile, on another core. `link` reports it if that fails.
  const headStart: Plugin = {
    name: "solder-runtime",
    setup: (bundler) =>
      bundler.onEnd(({ errors }) => {
        if (errors.length === 0 && !lookup?.found) void runtimeObjects(runtime, layout, store);
      }),
  };

  onStep("[1/2] Compiling TypeScript to C");
  let compilation: Compilation;
  try {
    compilation = await compile({
      ...program,
      plugins: [...program.plugins, ...(lookup ? [lookup.plugin] : []), headStart],
    });
  } catch (error) {
    if (lookup?.found) return lookup.found;
    throw error;
  }
  onCompiled?.(compilation);
  onStep(`[2/2] Compiling and linking for ${layout.target.name}`);
  const warnings = compilation.warnings.map(({ message }) => message);
  if (cache === undefined || keys === undefined)
    return { ...(await link(compilation.source, runtime, layout)), warnings };

  // A change that leaves the C as it was, such as one to code that is never reached, needs no gcc.
  const linkKey = digest([keys.link, compilation.source]);
  let firmware = await cache.get(linkKey);
  if (firmware === undefined) {
    firmware = await link(compilation.source, runtime, layout, store);
    await cache.set(linkKey, firmware);
  }
  if (lookup?.key !== undefined) await cache.set(lookup.key, { linkKey, warnings } satisfies LookupEntry);
  return { ...firmware, warnings };
}
