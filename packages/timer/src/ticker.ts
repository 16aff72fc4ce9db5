import type { Alarm, Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { periodToUs } from "./duration.js";
import type { TimerOptions } from "./options.js";

/**
 * Calls back periodically, in the main program. Call n is due n periods after `start`, however late the others
 * ran, so the ticker does not drift, and makes up for calls that were held up.
 */
export class Ticker {
  readonly #clock: Clock;
  readonly #callback: () => void;
  readonly #alarm: Alarm;
  #running = false;
  #periodUs = 0;
  #dueUs = 0;

  constructor(callback: () => void, options?: TimerOptions) {
    this.#clock = options?.clock ?? standardClock;
    this.#callback = callback;
    this.#alarm = this.#clock.createAlarm(() => this.#tick());
  }

  get running(): boolean {
    return this.#running;
  }

  /** The time until the next call, or 0 if that is overdue or the ticker is stopped. */
  get remainingUs(): number {
    return this.#running ? Math.max(0, this.#dueUs - this.#clock.nowUs()) : 0;
  }

  /** Starts afresh from now, even if it was running. */
  start(periodMs: number): void {
    this.#periodUs = periodToUs(periodMs);
    this.#dueUs = this.#clock.nowUs() + this.#periodUs;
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

  #tick(): void {
    // Set first, so that the callback can stop the ticker, and cannot stop it by throwing.
    this.#dueUs += this.#periodUs;
    this.#alarm.set(this.#dueUs);
    const callback = this.#callback;
    callback();
  }
}
