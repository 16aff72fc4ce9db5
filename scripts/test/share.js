import { createHash } from "node:crypto";

// `SOLDER_THOROUGH=1 npm test` runs every case of the tests that otherwise run a share of them.
// biome-ignore lint/suspicious/noUndeclaredEnvVars: this is no task of turbo's.
export const isThorough = process.env.SOLDER_THOROUGH === "1";

/** Whether a case is among the one in `parts` that run. Its name alone decides, so a new case moves no other. */
export function isInShare(name, parts) {
  return isThorough || createHash("sha256").update(name).digest().readUInt32LE() % parts === 0;
}
