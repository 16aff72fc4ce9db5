import type { Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import type { TimerOptions } from "./options.js";

/** Adds up the time between each `start` and `stop`. */
export class Stopwatch {
  readonly #clock: Clock;
  #running = false;
  #startedUs = 0;
  #earlierUs = 0;

  constructor(options?: TimerOptions) {
    this.#clock = options?.clock ?? standardClock;
  }

  get running(): boolean {
    return this.#running;
  }

  get elapsedUs(): number {
    return this.#running ? this.#earlierUs + this.#clock.nowUs() - this.#startedUs : this.#earlierUs;
  }

  /** Rounded down. */
  get elapsedMs(): number {
    return Math.floor(this.elapsedUs / 1000);
  }

  start(): void {
    if (this.#running) return;
    this.#startedUs = this.#clock.nowUs();
    this.#running = true;
  }

  stop(): void {
    this.#earlierUs = this.elapsedUs;
    this.#running = false;
  }

  /** Goes back to zero, and keeps running if it was. */
  reset(): void {
    this.#earlierUs = 0;
    this.#startedUs = this.#clock.nowUs();
  }
}
