import { type ClockOptions, WaitList, type WaitOptions } from "./wait-list.js";

export interface MutexLock extends Disposable {
  /** A second call does nothing, so it cannot unlock the next holder. */
  release(): void;
}

/** A lock that is granted in the order in which it was asked for. A holder that asks again waits for itself. */
export class Mutex {
  readonly #waits: WaitList;
  #holder: MutexLock | undefined;
  #closed = false;

  constructor(options?: ClockOptions) {
    this.#waits = new WaitList("the mutex", options);
  }

  get locked(): boolean {
    return this.#holder !== undefined;
  }

  tryAcquire(): MutexLock | undefined {
    const lock = this.#createLock();
    return this.#take(lock) ? lock : undefined;
  }

  async acquire(options?: WaitOptions): Promise<MutexLock> {
    const lock = this.#createLock();
    await this.#waits.until(() => this.#take(lock), options);
    return lock;
  }

  /** Holds the lock until `action` has settled. The options apply to the wait for it. */
  async run<Result>(action: () => Result | Promise<Result>, options?: WaitOptions): Promise<Result> {
    const lock = await this.acquire(options);
    try {
      return await action();
    } finally {
      lock.release();
    }
  }

  /** Rejects those who wait. The holder may still release. */
  close(): void {
    this.#closed = true;
    this.#waits.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #take(lock: MutexLock): boolean {
    if (this.#closed) throw this.#waits.closedError();
    this.#holder ??= lock;
    return this.#holder === lock;
  }

  #createLock(): MutexLock {
    const release = (): void => {
      if (this.#holder !== lock) return;
      this.#holder = undefined;
      this.#waits.retryOldest();
    };
    const lock: MutexLock = { release, [Symbol.dispose]: release };
    return lock;
  }
}
