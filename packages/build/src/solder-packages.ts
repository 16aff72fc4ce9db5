import { realpathSync } from "node:fs";
import type { Plugin } from "esbuild";
import { installationFolder } from "./installation.js";
import type { Target } from "./targets/target.js";

const BOARD_PACKAGE = "@solder-os/board";

/** Swaps in the target's board, and finds `@solder-os/*` from the importer, or else in this installation. */
export function solderPackages(entry: string, target: Target): Plugin {
  const ownLookup = Symbol("own lookup");
  return {
    name: "solder-packages",
    setup(bundler) {
      // These two are imported for what they do, so they stay even if their package has `"sideEffects": false`.
      bundler.onResolve({ filter: /./ }, ({ path }) =>
        path === entry || path === target.module
          ? { path: realpathSync(path), sideEffects: true }
          : undefined,
      );
      bundler.onResolve({ filter: /^@solder-os\// }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === ownLookup) return undefined;
        const wanted = path === BOARD_PACKAGE ? (target.module ?? path) : path;
        for (const folder of [resolveDir, installationFolder]) {
          const found = await bundler.resolve(wanted, { kind, resolveDir: folder, pluginData: ownLookup });
          if (found.errors.length === 0) return { path: found.path, sideEffects: found.sideEffects };
        }
        return undefined;
      });
    },
  };
}
