import { createRequire } from "node:module";
import { BlockDeviceError } from "../error.js";

interface Locks {
  /** Returns false if another open file holds the lock. A length of 0 is the whole file. */
  tryLock(file: number, offset: number, length: number, options: { shared: boolean }): boolean;
}

/**
 * The addon has no build for some systems, so it is loaded only when a file is opened. Its version is pinned, since
 * loading 1.6.0 crashes Node 20.
 */
export function loadLocks(): Locks {
  try {
    return createRequire(import.meta.url)("fs-native-extensions");
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new BlockDeviceError(
      "UNSUPPORTED",
      `a file cannot be locked here, since the addon fs-native-extensions does not load (${cause}): ` +
        "it needs Windows, macOS or Linux with glibc, on x64 or arm64, and cannot be bundled",
    );
  }
}
