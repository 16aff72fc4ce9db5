import type { Plugin } from "esbuild";
import { installationFolder } from "./installation.js";
import type { Target } from "./targets/target.js";

const BOARD_PACKAGE = "@solder-os/board";

/** Swaps in the target's board, and finds `@solder-os/*` from the importer, or else in this installation. */
export function solderPackages(target: Target): Plugin {
  const ownLookup = Symbol("own lookup");
  return {
    name: "solder-packages",
    setup(bundler) {
      bundler.onResolve({ filter: /^@solder-os\// }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === ownLookup) return undefined;
        const wanted = path === BOARD_PACKAGE ? (target.module ?? path) : path;
        for (const folder of [resolveDir, installationFolder]) {
          const found = await bundler.resolve(wanted, { kind, resolveDir: folder, pluginData: ownLookup });
          // A board is imported for what it does, even if its package has `"sideEffects": false`.
          const sideEffects = found.sideEffects || wanted === target.module;
          if (found.errors.length === 0) return { path: found.path, sideEffects };
        }
        return undefined;
      });
    },
  };
}
