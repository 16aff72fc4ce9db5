import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";

interface Manifest {
  type?: unknown;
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

/** A module of Node is empty for a package whose `browser` field says that it can do without. */
export const omittedModules: Plugin = {
  name: "solder-omitted-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind, resolveDir }) => {
      const isOmitted =
        kind === "require-call" && isBuiltin(path) && manifestAbove(resolveDir).browser?.[path] === false;
      return isOmitted ? { path, namespace: OMITTED } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: OMITTED }, () => ({ contents: "module.exports = {};" }));
  },
};
