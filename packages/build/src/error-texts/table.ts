import { existsSync } from "node:fs";
import { format, parse } from "node:path";
import type { ErrorTexts } from "@solder-os/compiler";
import { BuildError } from "../error.js";
import { readText } from "../user-files.js";

/** Where the texts of an image's errors lie, if they were left on the host. */
export function tableFileOf(elf: string): string {
  const { dir, name } = parse(elf);
  return format({ dir, name, ext: ".errors.json" });
}

export function formatErrorTexts(texts: ErrorTexts): string {
  return `${JSON.stringify(texts, null, 2)}\n`;
}

function parseErrorTexts(json: string): ErrorTexts | undefined {
  try {
    const table = JSON.parse(json);
    const isTable =
      table?.constructor === Object && Object.values(table).every((text) => typeof text === "string");
    return isTable ? table : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the image has no table beside it. */
export async function readErrorTexts(elf: string): Promise<ErrorTexts | undefined> {
  const file = tableFileOf(elf);
  if (!existsSync(file)) return undefined;
  const texts = parseErrorTexts(await readText(file, "BAD_ENTRY"));
  if (texts !== undefined) return texts;
  throw new BuildError("BAD_ENTRY", `${file} is not a table of the texts of errors. Build the app again.`);
}
