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

function positionOf(offset: number, text: string): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

function parseObject(text: string): JsonObject {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const problem = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
    throw new Error(`${problem.toLowerCase()} at ${positionOf(errors[0].offset, text)}`);
  }
  if (!isJsonObject(value)) throw new Error("it must hold a JSON object");
  return value;
}

function readObject(file: string, decode: (bytes: Uint8Array) => string): JsonObject {
  try {
    return parseObject(decode(readFileSync(file)));
  } catch (error) {
    throw new BuildError("BAD_TARGET", `cannot read ${file}: ${messageOf(error)}`);
  }
}

/** Reads a `solder.json`: UTF-8 or UTF-16, with comments and trailing commas. A code page is not guessed at. */
export function readSettings(file: string): JsonObject {
  return readObject(file, (bytes) => {
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
    const garbled = text.indexOf("\ufffd");
    if (garbled < 0) return text;
    throw new Error(`the character at ${positionOf(garbled, text)} is not Unicode. Save the file as UTF-8.`);
  });
}

/** Reads a `package.json`. */
export function readManifest(file: string): JsonObject {
  return readObject(file, (bytes) => {
    if (encodingOf(bytes) === "utf-8") return new TextDecoder().decode(bytes);
    throw new Error("it is in UTF-16, which npm and the bundler cannot read. Save the file as UTF-8.");
  });
}
