import { existsSync, readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { memoize } from "../memoize.js";

interface Manifest {
  name?: unknown;
  version?: unknown;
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
  if (basename(folder) === "node_modules") return {};
  const path = join(folder, "package.json");
  if (existsSync(path)) return readManifest(path);
  return dirname(folder) === folder ? {} : manifestAbove(dirname(folder));
}

export interface Package {
  folder: string;
  name?: string;
}

/** Which package each file belongs to: that of the nearest manifest with a name, wherever it is installed or linked. */
export class Packages {
  readonly #app: Package | undefined;

  constructor(appFolder: string) {
    this.#app = this.#above(existsSync(appFolder) ? realpathSync(appFolder) : appFolder);
  }

  /** Undefined for a file of the app. */
  of(file: string): Package | undefined {
    const found = this.#around(file);
    return found === this.#app ? undefined : found;
  }

  readonly #around: (file: string) => Package | undefined = memoize((file) => this.#above(dirname(file)));

  readonly #above: (folder: string) => Package | undefined = memoize((folder) => {
    const parent = dirname(folder);
    const { name } = readManifest(join(folder, "package.json"));
    if (typeof name === "string") return { folder, name };
    // As in Node, the search does not leave a folder of installed packages.
    if (basename(parent) === "node_modules") return { folder };
    return parent === folder ? undefined : this.#above(parent);
  });
}

function isScript(path: string): boolean {
  return /\.cjs$/i.test(path) || (/\.js$/i.test(path) && manifestAbove(dirname(path)).type !== "module");
}

/**
 * The bundler would make a CommonJS file strict if a tsconfig.json above it says `strict`, and Node would not. A path
 * that a plugin gives is free of that file.
 */
export const scriptsAsWritten: Plugin = {
  name: "solder-scripts",
  setup(bundler) {
    const ownLookup = Symbol("own lookup");
    bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
      const isKnownModule = /^\..*\.m?[jt]s$/.test(path) && !isScript(join(resolveDir, path));
      if (pluginData !== undefined || isKnownModule) return undefined;
      const found = await bundler.resolve(path, { kind, resolveDir, importer, pluginData: ownLookup });
      const isFile = found.errors.length === 0 && found.namespace === "file" && !found.external;
      return isFile && isScript(found.path)
        ? { path: found.path, sideEffects: found.sideEffects }
        : undefined;
    });
  },
};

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
