import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Loader, OnLoadResult, Plugin } from "esbuild";
import { findEarlyError } from "./early-errors.js";
import { loadRounded, mayUseFloat32 } from "./float32/load.js";
import { manifestAbove, Packages } from "./manifests.js";
import { FileMap, mapUrlIn, NO_MAP } from "./source-maps.js";

/** By its byte-order mark, or else by the zero byte of its first character, which in code is ASCII. */
function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function loaderFor(path: string): Loader {
  if (/\.json$/i.test(path)) return "json";
  return /ts$/i.test(path) ? "ts" : "js";
}

/** Which code page it is cannot be told, and a wrong guess would garble the program's strings. */
function refuseCodePage(file: string, bytes: Buffer): OnLoadResult {
  const lines = bytes.toString().split(/\r\n|[\r\n]/);
  const index = lines.findIndex((line) => line.includes("\ufffd"));
  const lineText = lines[index];
  const column = Buffer.byteLength(lineText.slice(0, lineText.indexOf("\ufffd")));
  const text = "this file is in neither UTF-8 nor UTF-16; save it as UTF-8";
  return { errors: [{ text, location: { file, line: index + 1, column, lineText } }] };
}

/** The bundler guesses the format of a file that neither imports nor exports. Node asks its package. */
function formatHint(path: string, text: string): string {
  if (!/\.js$/i.test(path) || /^\s*(import|export)\b|\bmodule\.exports\b/m.test(text)) return "";
  const isModule = manifestAbove(dirname(path)).type === "module";
  return isModule ? "\n;export {};" : '\n;if (typeof module === "symbol") throw 0;';
}

/** With `maps`, it loads for firmware: the source maps that files name are put there, and kept from the bundler. */
export function loadSourceFiles(maps?: Map<string, FileMap>): Plugin {
  return {
    name: "solder-source-files",
    setup(build) {
      const packages = new Packages(build.initialOptions.absWorkingDir ?? process.cwd());
      build.onLoad({ filter: /\.([cm]?[jt]s|json)$/i, namespace: "file" }, async ({ path }) => {
        const bytes = await readFile(path);
        const encoding = utf16Encoding(bytes);
        if (encoding === undefined && !isUtf8(bytes)) return refuseCodePage(path, bytes);
        const text = new TextDecoder(encoding).decode(bytes);
        // Published packages have run in Node, so they are spared this parse.
        const early = packages.of(path) ? undefined : findEarlyError(path, text);
        if (early) return { errors: [early] };

        const loader = loaderFor(path);
        const url = maps && loader !== "json" ? mapUrlIn(text) : undefined;
        const map = url && (await FileMap.read(path, url));
        if (map) maps?.set(path, map);
        const hint = formatHint(path, text) + (url ? NO_MAP : "");
        const file = { path, contents: text + hint, loader };
        if (mayUseFloat32(file)) return loadRounded(file, maps === undefined);
        if (hint === "" && encoding === undefined && /\.[a-z]+$/.test(path)) return undefined;
        return { contents: file.contents, loader };
      });
    },
  };
}

/**
 * An esbuild plugin for sources as people save them: in UTF-16, or with the extension in capitals. It also applies
 * `"use float32"`, as `compile` does.
 */
export const sourceFiles: Plugin = loadSourceFiles();
