import type { Clock, Dispatcher } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { EventsError } from "./error.js";
import { Link } from "./members.js";
import {
  type PreallocatedEvent,
  type PreallocatedEventOptions,
  ReusableEvent,
} from "./preallocated-event.js";
import { Call, type QueuedCall } from "./queued-call.js";

/** A board has both members, so `new EventQueue(board)` works. */
export interface EventQueueOptions {
  readonly clock?: Clock;
  readonly dispatcher?: Dispatcher;
}

/** About three years, which keeps a deadline within the 48 bits that firmware handles as an integer. */
const MAX_MS = 100_000_000_000;

function toMicroseconds(durationMs: number): number {
  if (typeof durationMs === "number" && durationMs >= 0 && durationMs <= MAX_MS) {
    return Math.round(durationMs * 1000);
  }
  throw new EventsError(
    "INVALID_ARGUMENT",
    `a time must be a number from 0 to 1e11 ms, but got ${durationMs}`,
  );
}

/**
 * Runs callbacks one at a time, each to completion, in the order in which they were posted or fell due.
 * Each has a turn of the event loop to itself, so one that throws does not lose the others.
 */
export class EventQueue {
  readonly #clock: Clock;
  readonly #dispatcher: Dispatcher;
  readonly #members = new Link();
  #closed = false;

  constructor(options?: EventQueueOptions) {
    this.#clock = options?.clock ?? standardClock;
    this.#dispatcher = options?.dispatcher ?? standardDispatcher;
  }

  /** Runs the callback after those that are queued already. */
  call(callback: () => void): QueuedCall {
    const call = this.#createCall(callback);
    call.post();
    return call;
  }

  callIn(delayMs: number, callback: () => void): QueuedCall {
    const delayUs = toMicroseconds(delayMs);
    const call = this.#createCall(callback);
    call.schedule(delayUs, 0);
    return call;
  }

  /** Call n is due n periods from now, however late the others ran. */
  callEvery(periodMs: number, callback: () => void): QueuedCall {
    const periodUs = toMicroseconds(periodMs);
    if (periodUs === 0) {
      throw new EventsError("INVALID_ARGUMENT", `a period must be at least 0.001 ms, but got ${periodMs}`);
    }
    const call = this.#createCall(callback);
    call.schedule(periodUs, periodUs);
    return call;
  }

  /** Allocates an event now, so that posting it later allocates nothing. */
  createEvent(callback: () => void, options?: PreallocatedEventOptions): PreallocatedEvent {
    this.#checkOpen();
    return new ReusableEvent(this.#dispatcher, this.#members, callback, options?.keepAlive ?? false);
  }

  /** Cancels every pending call and closes every event. */
  close(): void {
    this.#closed = true;
    this.#members.closeOthers();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #createCall(callback: () => void): Call {
    this.#checkOpen();
    return new Call(this.#clock, this.#dispatcher, this.#members, callback);
  }

  #checkOpen(): void {
    if (this.#closed) throw new EventsError("CLOSED", "the event queue is closed");
  }
}
