import { type Clock, type Dispatcher, WaitLimit, type WaitOptions } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { DriverError } from "./error.js";

/** A board has both members, so it serves as these options. */
export interface DriverOptions {
  /** In a build, both default to the board's. */
  readonly dispatcher?: Dispatcher;
  /** For timeouts. */
  readonly clock?: Clock;
}

/** About three years. A longer timeout is none. */
const LONGEST_TIMEOUT_MS = 100_000_000_000;

export function checkTimeout(timeoutMs: number | undefined): void {
  if (timeoutMs === undefined || (typeof timeoutMs === "number" && timeoutMs >= 0)) return;
  throw new DriverError("INVALID_ARGUMENT", `a timeout must be 0 ms or more, but got ${timeoutMs}`);
}

/** Runs one blocking operation at a time, by trying it again whenever the device may be ready. */
export class Waiter {
  readonly #clock: Clock;
  readonly #dispatcher: Dispatcher;
  readonly #operation: string;
  #retry: (() => void) | undefined;
  #fail: ((reason: unknown) => void) | undefined;

  /** `operation` names it in errors, as in "serial read". */
  constructor(operation: string, options: DriverOptions | undefined) {
    this.#clock = options?.clock ?? standardClock;
    this.#dispatcher = options?.dispatcher ?? standardDispatcher;
    this.#operation = operation;
  }

  get pending(): boolean {
    return this.#retry !== undefined;
  }

  /** Resolves once `attempt` returns true, and rejects if it throws. The program keeps running meanwhile. */
  until(attempt: () => boolean, options?: WaitOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      const signal = options?.signal;
      const timeoutMs = options?.timeout;
      signal?.throwIfAborted();
      if (this.#retry !== undefined) throw new DriverError("BUSY", `another ${this.#operation} is pending`);
      checkTimeout(timeoutMs);
      if (attempt()) return resolve();

      const isLimited = timeoutMs !== undefined && timeoutMs <= LONGEST_TIMEOUT_MS;
      const endUs = isLimited ? this.#clock.nowUs() + Math.round(timeoutMs * 1000) : undefined;
      const limit = new WaitLimit(this.#clock, endUs, signal, () => {
        if (signal?.aborted) this.fail(signal.reason);
        else this.fail(new DriverError("TIMEOUT", `${this.#operation} timed out after ${timeoutMs} ms`));
      });
      const finish = (): void => {
        this.#retry = undefined;
        this.#fail = undefined;
        limit.end();
        this.#dispatcher.release();
      };

      this.#dispatcher.hold();
      this.#fail = (reason) => {
        finish();
        reject(reason);
      };
      this.#retry = () => {
        if (!attempt()) return;
        finish();
        resolve();
      };
    });
  }

  retry(): void {
    try {
      this.#retry?.();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Rejects the pending operation, if there is one. */
  fail(reason: unknown): void {
    this.#fail?.(reason);
  }
}
