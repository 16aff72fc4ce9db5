import { checkCallback } from "./arguments.js";
import type { EventQueue } from "./queue.js";
import type { QueuedCall } from "./queued-call.js";

export interface TaskletTimerOptions {
  /** Sends the event every `delayMs`, without drift, until the timer is cancelled. */
  readonly periodic?: boolean;
}

/** One handler for a union of events, which reach it in the order of its queue. It closes with that queue. */
export class Tasklet<Event, TimerId = string | number> {
  readonly #queue: EventQueue;
  readonly #handler: (event: Event) => void;
  readonly #timers = new Map<TimerId, QueuedCall>();

  /** `capacity` bounds its waiting events and timers together. */
  constructor(queue: EventQueue, handler: (event: Event) => void, options?: { readonly capacity?: number }) {
    checkCallback(handler);
    this.#queue = queue.createChained(options);
    this.#handler = handler;
  }

  send(event: Event): void {
    const handler = this.#handler;
    this.#queue.call(() => handler(event));
  }

  /** Sends the event after a delay. A timer that has the same id is replaced, unless this call throws. */
  requestTimer(id: TimerId, delayMs: number, event: Event, options?: TaskletTimerOptions): void {
    const handler = this.#handler;
    const ringOnce = (): unknown => {
      this.#timers.delete(id);
      return handler(event);
    };
    const call = options?.periodic
      ? this.#queue.callEvery(delayMs, () => handler(event))
      : this.#queue.callIn(delayMs, ringOnce);
    this.cancelTimer(id);
    this.#timers.set(id, call);
  }

  /** Returns whether there was such a timer. Its event does not arrive after this, even if it was due. */
  cancelTimer(id: TimerId): boolean {
    const call = this.#timers.get(id);
    this.#timers.delete(id);
    return call?.cancel() ?? false;
  }

  /** Drops its waiting events and timers. */
  close(): void {
    this.#queue.close();
    this.#timers.clear();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
