import { checkCount, MAX_COUNT } from "./arguments.js";
import { EventsError } from "./error.js";
import { type ClockOptions, WaitList, type WaitOptions } from "./wait-list.js";

export interface SemaphoreOptions extends ClockOptions {
  /** A `release` that would leave more permits than this throws. There is no limit by default. */
  readonly maximum?: number;
}

/** A count of permits, which go to those who wait in the order in which they asked. */
export class Semaphore {
  readonly #waits: WaitList;
  readonly #maximum: number;
  #available: number;
  #closed = false;

  constructor(permits: number, options?: SemaphoreOptions) {
    this.#available = checkCount("permits", permits, 0);
    this.#maximum = checkCount("maximum", options?.maximum ?? MAX_COUNT, Math.max(1, permits));
    this.#waits = new WaitList("the semaphore", options);
  }

  get available(): number {
    return this.#available;
  }

  tryAcquire(): boolean {
    if (this.#closed) throw this.#waits.closedError();
    if (this.#available === 0) return false;
    this.#available--;
    return true;
  }

  acquire(options?: WaitOptions): Promise<void> {
    return this.#waits.until(() => this.tryAcquire(), options);
  }

  release(): void {
    if (this.#available === this.#maximum) {
      throw new EventsError("OVERFLOW", `the semaphore has its maximum of ${this.#maximum} permits already`);
    }
    this.#available++;
    this.#waits.retryOldest();
  }

  /** Holds a permit until `action` has settled. The options apply to the wait for it. */
  async run<Result>(action: () => Result | Promise<Result>, options?: WaitOptions): Promise<Result> {
    await this.acquire(options);
    try {
      return await action();
    } finally {
      this.release();
    }
  }

  /** Rejects those who wait. Those who hold a permit may still release it. */
  close(): void {
    this.#closed = true;
    this.#waits.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
