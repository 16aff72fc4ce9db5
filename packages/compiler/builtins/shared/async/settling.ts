// Settles promises and runs their reactions. `specialized/promise.ts` makes them.
import { callReaction, isObject } from "solder:intrinsics";
import { PromiseBuiltin, runResolver } from "../../specialized/promise.js";
import { enqueue, type Job } from "./microtasks.js";
import { forgetRejection, trackRejection } from "./rejections.js";

export const PENDING = 0;
export const FULFILLED = 1;
export const REJECTED = 2;

export class Reaction implements Job {
  declare next: Job | undefined;
  declare readonly source: PromiseBuiltin;
  declare readonly target: PromiseBuiltin;
  declare readonly onFulfilled: unknown;
  declare readonly onRejected: unknown;

  constructor(source: PromiseBuiltin, target: PromiseBuiltin, onFulfilled: unknown, onRejected: unknown) {
    this.next = undefined;
    this.source = source;
    this.target = target;
    this.onFulfilled = onFulfilled;
    this.onRejected = onRejected;
  }

  run(): void {
    try {
      this.react();
    } catch (error) {
      reject(this.target, error);
    }
  }

  react(): void {
    const { source, target, onFulfilled, onRejected } = this;
    if (source.$state === FULFILLED) {
      resolveAsNoted(
        target,
        typeof onFulfilled === "function" ? callReaction(onFulfilled, source.$value) : source.$value,
      );
    } else if (typeof onRejected === "function") {
      resolveAsNoted(target, callReaction(onRejected, source.$reason));
    } else {
      reject(target, source.$reason);
    }
  }
}

/** Makes a promise follow a thenable. */
class Adoption implements Job {
  declare next: Job | undefined;
  declare readonly promise: PromiseBuiltin;
  declare readonly thenable: object;
  declare readonly method: unknown;

  constructor(promise: PromiseBuiltin, thenable: object, method: unknown) {
    this.next = undefined;
    this.promise = promise;
    this.thenable = thenable;
    this.method = method;
  }

  run(): void {
    runResolver(this.promise, this.method, this.thenable, undefined);
  }
}

/** Queues the job once the promise has settled. */
export function subscribe(promise: PromiseBuiltin, job: Job): void {
  if (promise.$state !== PENDING) {
    if (promise.$state === REJECTED) forgetRejection(promise);
    enqueue(job);
    return;
  }
  const newest = promise.$reactions;
  if (newest === undefined) {
    job.next = job;
  } else {
    job.next = newest.next;
    newest.next = job;
  }
  promise.$reactions = job;
}

function settle(promise: PromiseBuiltin, state: number): void {
  const newest = promise.$reactions;
  promise.$state = state;
  promise.$reactions = undefined;
  if (newest === undefined) return;
  let job = newest.next;
  newest.next = undefined;
  while (job !== undefined) {
    const following: Job | undefined = job.next;
    enqueue(job);
    job = following;
  }
}

export function reject(promise: PromiseBuiltin, reason: unknown): void {
  promise.$reason = reason;
  if (promise.$reactions === undefined) trackRejection(promise);
  settle(promise, REJECTED);
}

/** The analysis must have had a note of the value, as from `willResolve`. */
export function resolveAsNoted(promise: PromiseBuiltin, value: unknown): void {
  if (value instanceof PromiseBuiltin) {
    // A branch of its own keeps promises out of the type of `$value`.
    if (value === promise) reject(promise, new TypeError("Chaining cycle detected for promise #<Promise>"));
    else enqueue(new Adoption(promise, value, value.then));
    return;
  }
  if (isObject(value)) {
    try {
      const method = (value as { then?: unknown }).then;
      if (typeof method === "function") {
        enqueue(new Adoption(promise, value, method));
        return;
      }
    } catch (error) {
      reject(promise, error);
      return;
    }
  }
  promise.$value = value;
  settle(promise, FULFILLED);
}
