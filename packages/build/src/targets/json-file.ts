import { readFileSync } from "node:fs";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { BuildError, messageOf } from "../error.js";

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** JSON starts with an ASCII character, so UTF-16 shows as a byte-order mark or as a zero byte. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

function describe({ error, offset }: ParseError, text: string): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const problem = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  return `${problem} at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Takes comments and trailing commas too. */
export function readJsonObject(file: string): JsonObject {
  try {
    const bytes = readFileSync(file);
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    if (errors.length > 0) throw new Error(describe(errors[0], text));
    if (!isJsonObject(value)) throw new Error("it must hold a JSON object");
    return value;
  } catch (error) {
    throw new BuildError("BAD_TARGET", `cannot read ${file}: ${messageOf(error)}`);
  }
}
