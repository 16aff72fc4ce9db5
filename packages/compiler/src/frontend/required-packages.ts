import { existsSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";

interface Manifest {
  type?: unknown;
  main?: unknown;
  module?: unknown;
  exports?: unknown;
  browser?: Record<string, unknown>;
}

const OMITTED = "solder-omitted";

function readManifest(path: string): Manifest {
  try {
    return JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, "")) ?? {};
  } catch {
    // The bundler reports a manifest that cannot be read.
    return {};
  }
}

export function manifestAbove(folder: string): Manifest {
  const path = join(folder, "package.json");
  if (existsSync(path)) return readManifest(path);
  return dirname(folder) === folder ? {} : manifestAbove(dirname(folder));
}

/** An import takes a package's `module`, but `require` expects what its `main` exports. */
function mainOf(name: string, folder: string): string | undefined {
  const { resolve } = createRequire(join(folder, "index.js"));
  try {
    const { main, module, exports } = readManifest(resolve(`${name}/package.json`));
    return main && module && exports === undefined ? resolve(name) : undefined;
  } catch {
    return undefined;
  }
}

/** A module of Node is empty for a package whose `browser` field says that it can do without. */
export const requiredPackages: Plugin = {
  name: "solder-required-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind, resolveDir }) => {
      if (kind !== "require-call") return undefined;
      if (isBuiltin(path)) {
        return manifestAbove(resolveDir).browser?.[path] === false ? { path, namespace: OMITTED } : undefined;
      }
      const main = mainOf(path, resolveDir);
      return main === undefined ? undefined : { path: main };
    });
    bundler.onLoad({ filter: /./, namespace: OMITTED }, () => ({ contents: "module.exports = {};" }));
  },
};

/** The bundler takes a file that neither imports nor exports for strict code. To Node it is CommonJS. */
export const plainScripts: Plugin = {
  name: "solder-plain-scripts",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/, namespace: "file" }, async ({ path }) => {
      if (manifestAbove(dirname(path)).type === "module") return undefined;
      const text = await readFile(path, "utf8");
      const isSettled = /^\s*(import|export)\b|\bmodule\.exports\b|[\0\ufffd]/m.test(text);
      return isSettled
        ? undefined
        : { contents: `${text}\n;if (typeof module === "symbol") throw 0;`, loader: "js" };
    });
  },
};
