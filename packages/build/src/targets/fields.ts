import { dirname, resolve } from "node:path";
import { BuildError } from "../error.js";
import type { Declaration } from "./discovery.js";
import { isJsonObject, type JsonObject } from "./json-file.js";

export const ADDRESS_SPACE = 2 ** 32;
const UNITS: Record<string, number> = { "": 1, k: 1024, m: 1024 * 1024 };

/** Every field that a declaration may have, with the parts of those that are objects. */
const SHAPE: Record<string, string[]> = {
  abstract: [],
  core: [],
  description: [],
  emulator: ["machine"],
  flash: ["origin", "size"],
  inherits: [],
  interruptCount: [],
  model: [],
  module: [],
  platform: [],
  programmer: ["drive", "openocd", "pyocd", "probeRs"],
  ram: ["origin", "size"],
  stackSize: [],
};

function unknownField(object: JsonObject, known: string[], prefix = ""): string | undefined {
  const key = Object.keys(object).find((each) => !known.includes(each));
  if (key === undefined) return undefined;
  return `has the unknown field ${JSON.stringify(prefix + key)}. The fields are ${known.join(", ")}`;
}

/** A misspelt field must be refused, or the inherited value would silently stand in for it. */
export function shapeProblem(fields: JsonObject): string | undefined {
  const unknown = unknownField(fields, Object.keys(SHAPE));
  if (unknown !== undefined) return unknown;
  if (fields.abstract !== undefined && typeof fields.abstract !== "boolean") {
    return `must have true or false as "abstract", but has ${JSON.stringify(fields.abstract)}`;
  }
  for (const [name, value] of Object.entries(fields)) {
    const parts = SHAPE[name];
    if (parts.length === 0 || value === null) continue;
    const problem = isJsonObject(value)
      ? unknownField(value, parts, `${name}.`)
      : `must have an object with ${parts.join(" and ")} as "${name}", but has ${JSON.stringify(value)}`;
    if (problem !== undefined) return problem;
  }
  return undefined;
}

/** Takes 4096, "4096", "0x1000", "4K" or "4 KiB". */
export function parseBytes(value: unknown): number | undefined {
  if (typeof value !== "number" && typeof value !== "string") return undefined;
  const match = /^(0x[\da-f]+|\d+)(?: ?([km])(?:i?b)?)?$/.exec(String(value).trim().toLowerCase());
  if (match === null) return undefined;
  const bytes = Number(match[1]) * UNITS[match[2] ?? ""];
  return bytes <= ADDRESS_SPACE ? bytes : undefined;
}

/** A target's fields, each taken from the first declaration that has it in its line of inheritance. */
export class Fields {
  readonly #lineage: Declaration[];

  constructor(lineage: Declaration[]) {
    this.#lineage = lineage;
  }

  has(path: string): boolean {
    return this.#find(path) !== undefined;
  }

  /** `parse` returns undefined for a value that is not what `expected` describes. */
  read<T>(path: string, expected: string, parse: (value: unknown, file: string) => T | undefined): T {
    const found = this.#find(path);
    const result = found && parse(found.value, found.declaration.file);
    if (result !== undefined) return result;
    const { file, name } = found?.declaration ?? this.#lineage[0];
    const actual = found ? JSON.stringify(found.value) : "missing";
    throw new BuildError(
      "BAD_TARGET",
      `${file}: "${path}" of "${name}" must be ${expected}, but is ${actual}`,
    );
  }

  text(path: string, expected: string, pattern: RegExp): string {
    return this.read(path, expected, (value) =>
      typeof value === "string" && pattern.test(value) ? value : undefined,
    );
  }

  /** The linker script needs multiples of 8. */
  bytes(path: string, least: number, most: number): number {
    const expected = `a multiple of 8 from ${least} to 0x${most.toString(16)}, written as 4096, "0x1000" or "4K"`;
    return this.read(path, expected, (value) => {
      const bytes = parseBytes(value);
      return bytes !== undefined && bytes >= least && bytes <= most && bytes % 8 === 0 ? bytes : undefined;
    });
  }

  /** Resolved from the file that gives it. */
  path(path: string): string {
    return this.read(path, "a file's path", (value, file) =>
      typeof value === "string" ? resolve(dirname(file), value) : undefined,
    );
  }

  #find(path: string): { declaration: Declaration; value: unknown } | undefined {
    for (const declaration of this.#lineage) {
      let value: unknown = declaration.fields;
      for (const key of path.split(".")) value = isJsonObject(value) ? value[key] : value;
      // A null takes away what would be inherited.
      if (value === null) return undefined;
      if (value !== undefined) return { declaration, value };
    }
    return undefined;
  }
}
