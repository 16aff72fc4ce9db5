import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** An empty folder, for the length of one test. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "kvstore tést-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Every key, with its value as text. */
export function contentsOf(store) {
  return new Map([...store.keys()].map((key) => [key, Buffer.from(store.get(key)).toString()]));
}

export function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
  return "no error";
}
