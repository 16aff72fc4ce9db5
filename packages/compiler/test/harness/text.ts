import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CompileOptions } from "../../src/index.js";
import { compileForHost } from "./host.js";

/** Compiles a program that is given as text or bytes, and gives its C. */
export async function compileText(
  contents: string | Uint8Array,
  optimizations: CompileOptions["optimizations"] = true,
  name = "main.ts",
): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "solder-text-"));
  try {
    await writeFile(join(folder, name), contents);
    return (await compileForHost(join(folder, name), optimizations)).source;
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The C functions that were made from the function of that name. */
export function functionsNamed(source: string, name: string): string[] {
  return [...source.matchAll(new RegExp(`^static [\\w ]+ ${name}_f\\d+\\(.*\\) \\{[^]*?^\\}`, "gm"))].map(
    ([text]) => text,
  );
}
