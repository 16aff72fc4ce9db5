import { EventsError } from "./error.js";

/** About three years, which keeps a deadline within the 48 bits that firmware handles as an integer. */
export const MAX_MS = 100_000_000_000;
export const MAX_COUNT = 0x7fff_ffff;

export function toMicroseconds(durationMs: number): number {
  if (typeof durationMs === "number" && durationMs >= 0 && durationMs <= MAX_MS) {
    return Math.round(durationMs * 1000);
  }
  throw new EventsError(
    "INVALID_ARGUMENT",
    `a time must be a number from 0 to 1e11 ms, but got ${durationMs}`,
  );
}

export function checkCount(name: string, count: number, minimum: number): number {
  if (Number.isInteger(count) && count >= minimum && count <= MAX_COUNT) return count;
  throw new EventsError(
    "INVALID_ARGUMENT",
    `${name} must be a whole number from ${minimum} to ${MAX_COUNT}, but got ${count}`,
  );
}

export function checkCallback(callback: unknown): void {
  if (typeof callback === "function") return;
  throw new EventsError("INVALID_ARGUMENT", `a callback must be a function, but got ${typeof callback}`);
}
