import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Plugin } from "esbuild";
import { findEarlyError } from "./early-errors.js";
import { manifestAbove } from "./manifests.js";

/** The bundler guesses the format of a file that neither imports nor exports. Node asks its package. */
export const plainScripts: Plugin = {
  name: "solder-plain-scripts",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/, namespace: "file" }, async ({ path }) => {
      const text = await readFile(path, "utf8");
      if (/^\s*(import|export)\b|\bmodule\.exports\b|[\0\ufffd]/m.test(text)) return undefined;
      const isModule = manifestAbove(dirname(path)).type === "module";
      const hint = isModule ? "export {};" : 'if (typeof module === "symbol") throw 0;';
      const error = findEarlyError(path, text);
      return error ? { errors: [error] } : { contents: `${text}\n;${hint}`, loader: "js" };
    });
  },
};
