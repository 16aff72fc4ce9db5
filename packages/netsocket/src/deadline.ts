import { quote } from "@solder-os/dns";
import { type Clock, WaitLimit } from "@solder-os/hal";
import { NetError } from "./error.js";

export interface WaitOptions {
  /** In milliseconds. 0 does not wait, and `Infinity` has no end. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** About 9,000 years. A longer timeout, such as `Infinity`, would link the printing of doubles into the firmware. */
const LONGEST_NAMED_MS = 2 ** 48 - 1;

export function checkTimeout(timeoutMs: number): number {
  if (typeof timeoutMs === "number" && timeoutMs >= 0) return timeoutMs;
  throw new NetError("PARAMETER", `a timeout must be 0 or more milliseconds, but is ${quote(timeoutMs)}`);
}

/** The end of one call of the user's, however many waits that takes. */
export class Deadline {
  readonly signal: AbortSignal | undefined;
  readonly #clock: Clock;
  readonly #timeoutMs: number;
  readonly #endUs: number;

  constructor(clock: Clock, timeoutMs: number, signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    this.signal = signal;
    this.#clock = clock;
    this.#timeoutMs = checkTimeout(timeoutMs);
    this.#endUs = timeoutMs === Infinity ? Infinity : clock.nowUs() + Math.ceil(timeoutMs * 1000);
  }

  get remainingMs(): number {
    return this.#endUs === Infinity ? Infinity : Math.max(this.#endUs - this.#clock.nowUs(), 0) / 1000;
  }

  /** Such as "in 100 ms". */
  get phrase(): string {
    const wholeMs = Math.ceil(this.#timeoutMs);
    return wholeMs <= LONGEST_NAMED_MS ? `in ${wholeMs} ms` : "in time";
  }

  /** As in Mbed, running out of time is WOULD_BLOCK. The action reads on from "cannot". */
  missed(action: string): NetError {
    return new NetError("WOULD_BLOCK", `cannot ${action} ${this.phrase}`);
  }

  /** One that ends after that fraction of the time that is left. */
  share(parts: number): Deadline {
    return new Deadline(this.#clock, this.remainingMs / parts, this.signal);
  }

  /** Resolves true when `wakers` is woken, or false at the deadline. It rejects with the signal's reason. */
  wait(wakers: Wakers): Promise<boolean> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.remainingMs === 0) return resolve(false);
      const limit = new WaitLimit(
        this.#clock,
        this.#endUs === Infinity ? undefined : this.#endUs,
        signal,
        () => {
          wakers.remove(wake);
          if (signal?.aborted) reject(signal.reason);
          else resolve(false);
        },
      );
      const wake = (): void => {
        limit.end();
        resolve(true);
      };
      wakers.add(wake);
    });
  }
}

/** The waits for one thing. */
export class Wakers {
  #waiting: (() => void)[] = [];

  add(wake: () => void): void {
    this.#waiting.push(wake);
  }

  remove(wake: () => void): void {
    const index = this.#waiting.indexOf(wake);
    if (index >= 0) this.#waiting.splice(index, 1);
  }

  wakeAll(): void {
    if (this.#waiting.length === 0) return;
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const wake of waiting) wake();
  }
}
