import { EventsError } from "./error.js";
import { type ClockOptions, WaitList, type WaitOptions } from "./wait-list.js";

export interface FlagWaitOptions extends WaitOptions {
  /** Whether the flags that end the wait are cleared, and so wake nobody else. Defaults to true. */
  readonly clear?: boolean;
}

/** Takes both `1 << 31` and `0x8000_0000`. */
function checkMask(mask: number): void {
  if (typeof mask === "number" && ((mask | 0) === mask || mask >>> 0 === mask)) return;
  throw new EventsError("INVALID_ARGUMENT", `flags must be a 32-bit integer, but got ${mask}`);
}

/** 32 flags to wait for. Those who wait are served in the order in which they asked. */
export class EventFlags {
  readonly #waits: WaitList;
  #flags = 0;
  #closed = false;

  constructor(options?: ClockOptions) {
    this.#waits = new WaitList("the set of flags", options);
  }

  /** Unsigned. */
  get value(): number {
    return this.#flags >>> 0;
  }

  set(mask: number): void {
    checkMask(mask);
    this.#flags |= mask;
    this.#waits.retryAll();
  }

  clear(mask: number): void {
    checkMask(mask);
    this.#flags &= ~mask;
  }

  /** Resolves with those of the mask's flags that are set, once there is one. */
  waitAny(mask: number, options?: FlagWaitOptions): Promise<number> {
    return this.#wait(mask, false, options);
  }

  waitAll(mask: number, options?: FlagWaitOptions): Promise<number> {
    return this.#wait(mask, true, options);
  }

  /** Rejects those who wait. */
  close(): void {
    this.#closed = true;
    this.#waits.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async #wait(mask: number, needsAll: boolean, options: FlagWaitOptions | undefined): Promise<number> {
    checkMask(mask);
    if (mask === 0) throw new EventsError("INVALID_ARGUMENT", "a wait needs at least one flag, but got 0");
    if (this.#closed) throw this.#waits.closedError();
    let found = 0;
    await this.#waits.until(() => {
      found = this.#flags & mask;
      if (needsAll ? found !== (mask | 0) : found === 0) return false;
      if (options?.clear ?? true) this.#flags &= ~found;
      return true;
    }, options);
    return found >>> 0;
  }
}
