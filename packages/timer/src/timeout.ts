import type { Alarm, Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { delayToUs } from "./duration.js";
import type { TimerOptions } from "./options.js";

/** Calls back once for each `start`, in the main program. */
export class Timeout {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  #running = false;
  #dueUs = 0;

  constructor(callback: () => void, options?: TimerOptions) {
    this.#clock = options?.clock ?? standardClock;
    this.#alarm = this.#clock.createAlarm(() => {
      this.#running = false;
      callback();
    });
  }

  get running(): boolean {
    return this.#running;
  }

  /** The time until the call, or 0 if that is overdue or the timeout is stopped. */
  get remainingUs(): number {
    return this.#running ? Math.max(0, this.#dueUs - this.#clock.nowUs()) : 0;
  }

  /** Replaces the earlier delay, if it was running. */
  start(delayMs: number): void {
    this.#dueUs = this.#clock.nowUs() + delayToUs(delayMs);
    this.#running = true;
    this.#alarm.set(this.#dueUs);
  }

  stop(): void {
    this.#running = false;
    this.#alarm.cancel();
  }

  /** The same as `stop`. */
  close(): void {
    this.stop();
  }

  [Symbol.dispose](): void {
    this.stop();
  }
}
