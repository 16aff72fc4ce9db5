import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Compilation } from "@solder-os/compiler";
import { digest } from "./fingerprint.js";
import type { ObjectStore } from "./gcc.js";
import { allOf, onFreeCore } from "./jobs.js";

export const C_FILE = "firmware.c";
export const PARTS_FOLDER = "firmware.parts";

/** The C files that gcc gets, by their paths in the build's folder. */
export function filesToCompile({
  source,
  parts,
}: Pick<Compilation, "source" | "parts">): Map<string, string> {
  if (parts.length <= 1) return new Map([[C_FILE, source]]);
  return new Map(parts.map((part) => [`${PARTS_FOLDER}/${part.name}.c`, part.source]));
}

/** Whether the compiler wrote it. */
export function isGeneratedFile(path: string): boolean {
  return /(^|[\\/])firmware(\.parts[\\/]\w+)?\.c$/.test(path);
}

export function objectOf(file: string): string {
  return file.replace(/\.c$/, ".o");
}

/**
 * Writes the files into the folder, each with its object. An object is taken from the store only if all that gcc would
 * read is the same: the store's key covers the toolchain, the flags and the runtime's headers.
 */
export async function compileFiles(
  files: ReadonlyMap<string, string>,
  folder: string,
  gcc: (args: string[]) => Promise<void>,
  store?: ObjectStore,
): Promise<void> {
  const made = new Map<string, Uint8Array>();
  async function findOrCompile(file: string, source: string): Promise<void> {
    const object = join(folder, objectOf(file));
    await mkdir(dirname(object), { recursive: true });
    await writeFile(join(folder, file), source);
    const key = store && digest([store.key, file, source]);
    const found = key && (await store.cache.get<Uint8Array>(key));
    if (found) return writeFile(object, found);
    await gcc(["-c", file, "-o", objectOf(file)]);
    if (key) made.set(key, await readFile(object));
  }
  // The largest first, so that the cores finish together.
  const sorted = [...files].sort(([, a], [, b]) => b.length - a.length);
  await allOf(sorted.map(([file, source]) => onFreeCore(() => findOrCompile(file, source))));
  await store?.cache.setAll(made);
}
