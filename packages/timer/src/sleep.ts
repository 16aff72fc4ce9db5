import { WaitLimit } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { delayToUs } from "./duration.js";
import type { TimerOptions } from "./options.js";

export interface SleepOptions extends TimerOptions {
  readonly signal?: AbortSignal;
}

/** Resolves after the delay, or rejects with the signal's reason. */
export function sleep(delayMs: number, options?: SleepOptions): Promise<void> {
  return new Promise((resolve, reject) => {
    const signal = options?.signal;
    signal?.throwIfAborted();
    const clock = options?.clock ?? standardClock;
    const endUs = clock.nowUs() + delayToUs(delayMs);
    new WaitLimit(clock, endUs, signal, () => (signal?.aborted ? reject(signal.reason) : resolve()));
  });
}
