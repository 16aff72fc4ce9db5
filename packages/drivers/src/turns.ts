import { EventsError, Semaphore, type WaitOptions } from "@solder-os/events";
import { type Clock, Status } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { DriverError, statusError } from "./error.js";
import { checkTimeout, type DriverOptions } from "./waiter.js";

/** Gives the users of one resource a turn each, in the order in which they asked. */
export class Turns {
  readonly #action: string;
  readonly #clock: Clock;
  readonly #permit: Semaphore;
  #closed = false;

  /** `action` names the use in errors, as in "use the SPI bus". */
  constructor(action: string, options: DriverOptions | undefined) {
    this.#action = action;
    this.#clock = options?.clock ?? standardClock;
    this.#permit = new Semaphore(1, { clock: this.#clock });
  }

  checkOpen(): void {
    if (this.#closed) throw statusError(Status.closed, this.#action);
  }

  takeNow(): void {
    this.checkOpen();
    if (!this.#permit.tryAcquire()) throw statusError(Status.busy, this.#action);
  }

  /** Resolves with the options for the work that follows, whose timeout is what the wait has left. */
  async take(options: WaitOptions | undefined): Promise<WaitOptions> {
    const timeout = options?.timeout;
    const startUs = this.#clock.nowUs();
    checkTimeout(timeout);
    try {
      await this.#permit.acquire(options);
    } catch (error) {
      this.checkOpen();
      if (!(error instanceof EventsError) || error === options?.signal?.reason) throw error;
      throw new DriverError("TIMEOUT", `cannot ${this.#action}: it was still in use after ${timeout} ms`);
    }
    this.checkOpen();
    const waitedMs = Math.floor((this.#clock.nowUs() - startUs) / 1000);
    return {
      signal: options?.signal,
      timeout: timeout === undefined ? undefined : Math.max(0, timeout - waitedMs),
    };
  }

  release(): void {
    this.#permit.release();
  }

  close(): void {
    this.#closed = true;
    this.#permit.close();
  }
}
