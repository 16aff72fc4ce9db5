import type { TimerOptions } from "./options.js";
import { Timeout } from "./timeout.js";

export interface SleepOptions extends TimerOptions {
  readonly signal?: AbortSignal;
}

/** Resolves after the delay, or rejects with the signal's reason. */
export function sleep(delayMs: number, options?: SleepOptions): Promise<void> {
  return new Promise((resolve, reject) => {
    const signal = options?.signal;
    signal?.throwIfAborted();
    const abort = (): void => {
      timeout.stop();
      reject(signal?.reason);
    };
    const timeout = new Timeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, options);
    timeout.start(delayMs);
    signal?.addEventListener("abort", abort, { once: true });
  });
}
