import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { BuildError, type BuildErrorCode, messageOf } from "./error.js";

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && bytes[3] === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && bytes[2] === 0);
  return new TextDecoder(isBigEndian ? "utf-16be" : "utf-8").decode(bytes);
}

export async function readText(path: string, code: BuildErrorCode): Promise<string> {
  try {
    return decodeText(await readFile(path));
  } catch (error) {
    throw new BuildError(code, `cannot read ${path}: ${messageOf(error)}`);
  }
}

/** Makes the file's folder if need be. */
export async function writeText(path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  } catch (error) {
    throw new BuildError("CANNOT_WRITE", `cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Refuses a report's name that may be a slip, as in "--json sum.test.ts", which would overwrite the source. */
export function checkExtension(path: string | undefined, extension: string): void {
  if (path === undefined || path.toLowerCase().endsWith(extension)) return;
  throw new BuildError(
    "CANNOT_WRITE",
    `the report's name must end in ${extension}, but got ${JSON.stringify(path)}`,
  );
}
