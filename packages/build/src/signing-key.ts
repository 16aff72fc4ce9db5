// What `solder sign` and the `update` section both do with a key.

import type { KeyObject } from "node:crypto";
import { readKey } from "@solder-os/update/node";
import { messageOf } from "./error.js";

/** Such a text must not be taken for a path, since the error for a missing file would print it. */
export function isPastedKey(text: string): boolean {
  return text.includes("PRIVATE KEY");
}

/** Takes a key's file, and throws an error whose message is whole sentences. */
export function openKey(file: Uint8Array): KeyObject {
  try {
    return readKey(file, process.env.SOLDER_KEY_PASSPHRASE);
  } catch (error) {
    const problem = messageOf(error);
    throw new Error(
      `${problem}.${problem.includes("needs its passphrase") ? " Set SOLDER_KEY_PASSPHRASE." : ""}`,
    );
  }
}
