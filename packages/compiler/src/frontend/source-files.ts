import { readFile } from "node:fs/promises";
import type { Loader, Plugin } from "esbuild";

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

/** An esbuild plugin for sources as people save them: in UTF-16, or with the extension in capitals. */
export const sourceFiles: Plugin = {
  name: "solder-source-files",
  setup(build) {
    build.onLoad({ filter: /\.([cm]?[jt]s|json)$/i, namespace: "file" }, async ({ path }) => {
      const bytes = await readFile(path);
      const encoding = utf16Encoding(bytes);
      if (encoding === undefined && /\.[a-z]+$/.test(path)) return undefined;
      return { contents: new TextDecoder(encoding).decode(bytes), loader: loaderFor(path) };
    });
  },
};
