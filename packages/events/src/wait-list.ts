import { type Clock, WaitLimit, type WaitOptions } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { MAX_MS, toMicroseconds } from "./arguments.js";
import { EventsError } from "./error.js";
import { Link } from "./ring.js";

export type { WaitOptions };

export interface ClockOptions {
  /** For timeouts. Defaults to the board's in a build, and to the standard timers elsewhere. */
  readonly clock?: Clock;
}

interface Wait {
  /** Returns whether the wait is over. */
  retry(): boolean;
  fail(reason: unknown): void;
}

/** The timeout in microseconds, if there is one. Throws if the signal is aborted already. */
export function checkWait(options: WaitOptions | undefined): number | undefined {
  options?.signal?.throwIfAborted();
  const timeoutMs = options?.timeout;
  if (timeoutMs === undefined || (typeof timeoutMs === "number" && timeoutMs > MAX_MS)) return undefined;
  return toMicroseconds(timeoutMs);
}

/**
 * Those who wait for something, oldest first. An attempt takes what it waits for in the same step that ends its
 * wait, so a timeout or an abort can never lose a permit or a message.
 */
export class WaitList {
  readonly #clock: Clock;
  readonly #subject: string;
  readonly #waits = new Link<Wait>();

  /** `subject` names what is waited for in errors, as in "the mutex". */
  constructor(subject: string, options: ClockOptions | undefined) {
    this.#subject = subject;
    this.#clock = options?.clock ?? standardClock;
  }

  /** Resolves once `attempt` returns true. It may throw only the first time. */
  until(attempt: () => boolean, options: WaitOptions | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const timeoutUs = checkWait(options);
      if (attempt()) return resolve();

      const signal = options?.signal;
      const endUs = timeoutUs === undefined ? undefined : this.#clock.nowUs() + timeoutUs;
      const limit = new WaitLimit(this.#clock, endUs, signal, () => {
        if (signal?.aborted) fail(signal.reason);
        else fail(new EventsError("TIMEOUT", `gave up on ${this.#subject} after ${options?.timeout} ms`));
      });
      const finish = (): void => {
        link.leave();
        limit.end();
      };
      const fail = (reason: unknown): void => {
        finish();
        reject(reason);
      };
      const retry = (): boolean => {
        if (!attempt()) return false;
        finish();
        resolve();
        return true;
      };
      const link = new Link<Wait>({ retry, fail });
      link.join(this.#waits);
    });
  }

  /** Returns whether that ended a wait. */
  retryOldest(): boolean {
    return this.#waits.next.item?.retry() ?? false;
  }

  retryAll(): void {
    for (let link = this.#waits.next; link !== this.#waits; ) {
      const wait = link.item;
      link = link.next;
      wait?.retry();
    }
  }

  /** Rejects every wait. */
  close(): void {
    while (this.#waits.linked) this.#waits.next.item?.fail(this.closedError());
  }

  closedError(): EventsError {
    return new EventsError("CLOSED", `${this.#subject} is closed`);
  }
}
