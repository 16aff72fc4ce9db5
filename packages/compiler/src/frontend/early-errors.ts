import { parse } from "acorn";
import type { PartialMessage } from "esbuild";

/**
 * Node rejects a whole file for one malformed regular expression. The bundler checks none, and drops those that
 * nothing uses. Published packages have run in Node, so they are spared the time of this second parse.
 */
export function findMalformedRegExp(file: string, text: string): PartialMessage | undefined {
  if (!/\.[cm]?js$/i.test(file) || /[\\/](node_modules|dist)[\\/]/.test(file)) return undefined;
  try {
    parse(text, { ecmaVersion: "latest", sourceType: /\.cjs$/i.test(file) ? "script" : "module" });
    return undefined;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    if (loc === undefined || !message.includes("regular expression")) return undefined;
    const lineText = text.split(/\r\n|[\r\n\u2028\u2029]/)[loc.line - 1];
    const column = Buffer.byteLength(lineText.slice(0, loc.column));
    return {
      text: message.replace(/ \(\d+:\d+\)$/, ""),
      location: { file, line: loc.line, column, lineText },
    };
  }
}
