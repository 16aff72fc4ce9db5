import { TimerError } from "./error.js";

/** About three years, which keeps a deadline within the 48 bits that firmware handles as an integer. */
const MAX_MS = 100_000_000_000;

export function delayToUs(delayMs: number): number {
  if (typeof delayMs === "number" && delayMs >= 0 && delayMs <= MAX_MS) return Math.round(delayMs * 1000);
  throw new TimerError("INVALID_ARGUMENT", `a delay must be a number from 0 to 1e11 ms, but got ${delayMs}`);
}

export function periodToUs(periodMs: number): number {
  if (typeof periodMs === "number" && periodMs > 0 && periodMs <= MAX_MS) {
    const periodUs = Math.round(periodMs * 1000);
    if (periodUs > 0) return periodUs;
  }
  throw new TimerError(
    "INVALID_ARGUMENT",
    `a period must be a number from 0.001 to 1e11 ms, but got ${periodMs}`,
  );
}
