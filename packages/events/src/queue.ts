import type { Clock, Dispatcher } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { checkCallback, checkCount, MAX_COUNT, toMicroseconds } from "./arguments.js";
import { EventsError } from "./error.js";
import { Gate } from "./gate.js";
import { type Member, Members } from "./members.js";
import {
  type PreallocatedEvent,
  type PreallocatedEventOptions,
  ReusableEvent,
} from "./preallocated-event.js";
import { Call, type QueuedCall } from "./queued-call.js";
import type { Link } from "./ring.js";
import { checkWait, type WaitOptions } from "./wait-list.js";

/** A board has `clock` and `dispatcher`, so `new EventQueue(board)` works. */
export interface EventQueueOptions {
  readonly clock?: Clock;
  readonly dispatcher?: Dispatcher;
  /** How many calls may be pending. Preallocated events do not count. There is no limit by default. */
  readonly capacity?: number;
  /** Runs callbacks only during `dispatch`. */
  readonly manual?: boolean;
  /** Takes what a callback throws, which is otherwise an uncaught error. */
  readonly onError?: (error: unknown) => void;
}

/**
 * Runs callbacks one at a time, each to completion, in the order in which they were posted or fell due.
 * Each has a turn of the event loop to itself, so one that throws does not lose the others.
 */
export class EventQueue {
  readonly #clock: Clock;
  readonly #dispatcher: Dispatcher;
  readonly #gate: Gate | undefined;
  readonly #capacity: number;
  readonly #onError: ((error: unknown) => void) | undefined;
  readonly #calls = new Members();
  /** Preallocated events and chained queues. */
  readonly #dependents = new Members();
  #parent: EventQueue | undefined;
  #linkToParent: Link<Member> | undefined;
  #endDispatch: (() => void) | undefined;
  #closed = false;

  constructor(options?: EventQueueOptions) {
    const dispatcher = options?.dispatcher ?? standardDispatcher;
    const capacity = options?.capacity;
    this.#capacity = capacity === undefined ? MAX_COUNT : checkCount("capacity", capacity, 1);
    this.#clock = options?.clock ?? standardClock;
    this.#gate = options?.manual ? new Gate(dispatcher) : undefined;
    this.#dispatcher = this.#gate ?? dispatcher;
    this.#onError = options?.onError;
  }

  /** How many calls are pending. */
  get size(): number {
    return this.#calls.size;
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
    const keepAlive = options?.keepAlive ?? false;
    const guard = (handler: () => void): (() => void) => this.#guard(handler);
    return new ReusableEvent(this.#dispatcher, this.#dependents, guard, callback, keepAlive);
  }

  /**
   * Makes a queue whose callbacks run in one order with this one's, and only when this one's may. It has its own
   * capacity, and closes with this queue or by itself.
   */
  createChained(options?: Pick<EventQueueOptions, "capacity" | "onError">): EventQueue {
    this.#checkOpen();
    const chained = new EventQueue({
      clock: this.#clock,
      dispatcher: this.#dispatcher,
      capacity: options?.capacity,
      onError: options?.onError ?? this.#onError,
    });
    chained.#parent = this;
    chained.#linkToParent = this.#dependents.add(chained);
    return chained;
  }

  /**
   * Lets a manual queue run. Resolves at `breakDispatch` or `close`, or once all that was due by the timeout has
   * run: so a timeout of 0 runs what is due now.
   */
  dispatch(options?: WaitOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      const timeoutUs = checkWait(options);
      const gate = this.#idleGate();
      const signal = options?.signal;
      const end = (): void => {
        this.#endDispatch = undefined;
        gate.shut();
        gate.release();
        lastTask.cancel();
        alarm.cancel();
        signal?.removeEventListener("abort", abort);
        resolve();
      };
      const abort = (): void => {
        reject(signal?.reason);
        end();
      };
      const lastTask = gate.createTask(end);
      const alarm = this.#clock.createAlarm(() => lastTask.post());

      this.#endDispatch = end;
      signal?.addEventListener("abort", abort);
      if (timeoutUs !== undefined) alarm.set(this.#clock.nowUs() + timeoutUs);
      gate.hold();
      gate.open();
    });
  }

  /** Ends `dispatch`, if it is running, before the next callback. What is pending stays so. */
  breakDispatch(): void {
    this.#endDispatch?.();
  }

  /** Cancels every pending call, and closes every event and chained queue. */
  close(): void {
    this.#closed = true;
    this.#calls.closeAll();
    this.#dependents.closeAll();
    if (this.#parent && this.#linkToParent) this.#parent.#dependents.remove(this.#linkToParent);
    this.breakDispatch();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #idleGate(): Gate {
    this.#checkOpen();
    if (this.#endDispatch) throw new EventsError("BUSY", "the event queue is being dispatched already");
    if (this.#gate) return this.#gate;
    throw new EventsError("INVALID_ARGUMENT", "only a queue made with { manual: true } can be dispatched");
  }

  #createCall(callback: () => void): Call {
    this.#checkOpen();
    if (this.#calls.size >= this.#capacity) {
      throw new EventsError("OVERFLOW", `the event queue is full: its capacity is ${this.#capacity}`);
    }
    return new Call(this.#clock, this.#dispatcher, this.#calls, this.#guard(callback));
  }

  #guard(callback: () => void): () => void {
    checkCallback(callback);
    const onError = this.#onError;
    if (onError === undefined) return callback;
    return () => {
      try {
        const result: unknown = callback();
        if (result instanceof Promise) result.catch(onError);
      } catch (error) {
        onError(error);
      }
    };
  }

  #checkOpen(): void {
    if (this.#closed) throw new EventsError("CLOSED", "the event queue is closed");
  }
}
