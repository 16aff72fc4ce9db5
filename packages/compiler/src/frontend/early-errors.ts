import { dirname } from "node:path";
import { parse } from "acorn";
import type { PartialMessage } from "esbuild";
import { manifestAbove } from "./manifests.js";

/**
 * Finds what makes Node reject a file that the bundler takes: a malformed regular expression, which it drops if
 * nothing uses it, or sloppy code in a module. Published packages have run in Node, so they are spared this parse.
 */
export function findEarlyError(file: string, text: string): PartialMessage | undefined {
  if (!/\.[cm]?js$/i.test(file) || /[\\/](node_modules|dist)[\\/]/.test(file)) return undefined;
  const isCommonJs = /\.cjs$/i.test(file);
  try {
    parse(text, { ecmaVersion: "latest", sourceType: isCommonJs ? "script" : "module" });
    return undefined;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    const isModule = /\.mjs$/i.test(file) || (!isCommonJs && manifestAbove(dirname(file)).type === "module");
    if (loc === undefined || !(isModule || message.includes("regular expression"))) return undefined;
    const lineText = text.split(/\r\n|[\r\n\u2028\u2029]/)[loc.line - 1];
    const column = Buffer.byteLength(lineText.slice(0, loc.column));
    return {
      text: message.replace(/ \(\d+:\d+\)$/, ""),
      location: { file, line: loc.line, column, lineText },
    };
  }
}
