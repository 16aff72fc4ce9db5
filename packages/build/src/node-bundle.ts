import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { sourceFiles } from "@solder-os/compiler";
import type { AppOptions } from "@solder-os/sim";
import { build, formatMessages, type Message, type Plugin } from "esbuild";
import { BuildError } from "./error.js";
import type { CortexMTarget } from "./targets/target.js";

export interface SimOptions extends AppOptions {
  readonly seed?: number;
  /** Makes `defaultNetwork()` this computer's. While that is connected, virtual time is no faster than real time. */
  readonly hostNetwork?: boolean;
}

/** An ES module has no `require`, which a bundled CommonJS dependency needs for Node's own modules. */
const PROVIDE_REQUIRE =
  'globalThis.require ??= (await import("node:module")).createRequire(import.meta.url);';

const OWN_REQUIRE = "createRequire(import.meta.url)";

/** What a module loads in this way, such as a native addon, is not bundled, so it is looked for from the module's place. */
const keepOwnRequire: Plugin = {
  name: "keep-own-require",
  setup(bundler) {
    bundler.onLoad({ filter: /\.m?js$/, namespace: "file" }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      if (!source.includes(OWN_REQUIRE)) return undefined;
      const fixed = `createRequire(${JSON.stringify(pathToFileURL(path))})`;
      return { contents: source.replaceAll(OWN_REQUIRE, () => fixed) };
    });
  },
};

/**
 * A main module that starts the model first, since the board's module touches the hardware as it loads. For
 * `main.ts`, a `main.sim.ts` may attach devices to the model.
 */
export function simulationMain(
  entry: string,
  target: CortexMTarget,
  { seed, ...options }: SimOptions,
  startup: readonly string[] = [],
): string {
  const quote = JSON.stringify;
  const devices = entry.replace(/\.\w+$/, ".sim$&");
  const hasDevices = devices !== entry && existsSync(devices);
  return `
    import { runApp } from "@solder-os/sim";
    import { createModel } from ${quote(target.model)};
    ${hasDevices ? `import { attach } from ${quote(devices)};` : "const attach = () => {};"}
    const machine = createModel(${quote({ seed, findsConsole: true, isTrulyRandom: options.hostNetwork })});
    async function load() {
      attach(machine);
      ${[target.module, ...startup, entry].map((path) => `await import(${quote(path)});`).join("\n")}
    }
    await runApp(machine, load, ${quote({ appFolder: dirname(entry), ...options })});`;
}

/** A main module that runs some others before the app, if there are any. */
export function mainAfter(startup: readonly string[], entry: string): string | undefined {
  if (startup.length === 0) return undefined;
  const imports = startup.map((path) => `import ${JSON.stringify(path)};`);
  // The export keeps the app, even if its package has `"sideEffects": false`.
  return [...imports, `export * as app from ${JSON.stringify(entry)};`].join("\n");
}

export async function bundleForNode(
  entry: string,
  file: string,
  plugins: Plugin[],
  main?: string,
): Promise<void> {
  try {
    await build({
      ...(main === undefined
        ? { entryPoints: [entry] }
        : { stdin: { contents: main, resolveDir: dirname(entry) } }),
      conditions: ["solder", "module"],
      outfile: file,
      // The bundle's comments name files from here, and must not depend on where the command was run.
      absWorkingDir: dirname(entry),
      bundle: true,
      platform: "node",
      format: "esm",
      target: "node20",
      keepNames: true,
      sourcemap: "inline",
      banner: { js: PROVIDE_REQUIRE },
      plugins: [...plugins, keepOwnRequire, sourceFiles],
      logLevel: "silent",
    });
  } catch (error) {
    if (!(error instanceof Error && "errors" in error)) throw error;
    // The notes advise on esbuild's options, which are not the user's to set.
    const messages = (error.errors as Message[]).map(({ location, ...message }) => ({
      ...message,
      location: location && { ...location, file: relative(".", resolve(dirname(entry), location.file)) },
      notes: [],
    }));
    const reports = await formatMessages(messages, { kind: "error", color: false });
    throw new BuildError("BUNDLE_FAILED", `the app cannot be bundled.\n${reports.join("").trimEnd()}`);
  }
}
