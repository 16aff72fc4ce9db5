import type { Alarm, Clock } from "./clock.js";

export interface WaitOptions {
  readonly signal?: AbortSignal;
  /** In milliseconds. There is no limit by default, nor with `Infinity` or more than three years. */
  readonly timeout?: number;
}

/**
 * The limits of one wait. Unless `end` comes first, it calls `giveUp` once: at `endUs` on the clock, or when the signal
 * aborts. The caller has checked that the signal is not aborted already.
 */
export class WaitLimit {
  readonly #signal: AbortSignal | undefined;
  readonly #alarm: Alarm | undefined;
  readonly #expire: () => void;

  constructor(clock: Clock, endUs: number | undefined, signal: AbortSignal | undefined, giveUp: () => void) {
    this.#signal = signal;
    this.#expire = () => {
      this.end();
      giveUp();
    };
    signal?.addEventListener("abort", this.#expire);
    if (endUs === undefined) return;
    this.#alarm = clock.createAlarm(this.#expire);
    this.#alarm.set(endUs);
  }

  end(): void {
    this.#alarm?.cancel();
    this.#signal?.removeEventListener("abort", this.#expire);
  }
}
