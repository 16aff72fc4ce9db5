import { callWith, isObject, refuse } from "solder:intrinsics";
import { mention } from "../../specialized/checks.js";
import { describePromise } from "../inspect/containers.js";
import type { Layout } from "../inspect/layout.js";
import { raiseTypeError } from "../raise.js";
import { all, allSettled, any, race } from "./combinators.js";
import { enqueue, type Job } from "./microtasks.js";
import { forgetRejection, trackRejection } from "./rejections.js";

export const PENDING = 0;
export const FULFILLED = 1;
export const REJECTED = 2;

type Callback = (value: unknown) => unknown;

/** In place of an executor, for a promise that built-in code settles directly. */
const noExecutor = {};

/** Node makes an instance of whichever class a static method is called on. */
function rejectReceiver(receiver: unknown): never {
  if (typeof receiver !== "function") raiseTypeError("A static method of Promise needs Promise as its this");
  return refuse("the static methods of Promise cannot be called on another class", "Call them on Promise.");
}

export class PromiseBuiltin {
  declare $state: number;
  // Two fields, so that the types of errors stay out of those of results.
  declare $value: unknown;
  declare $reason: unknown;
  /** The newest reaction, in a ring whose next member is the oldest. */
  declare $reactions: Job | undefined;

  constructor(executor: unknown) {
    this.$state = PENDING;
    this.$value = undefined;
    this.$reason = undefined;
    this.$reactions = undefined;
    if (new.target !== PromiseBuiltin) {
      refuse("Promise cannot be extended", "Keep a promise in a field, and give the class a then method.");
    }
    if (typeof executor === "function") runResolver(this, executor, undefined);
    else if (executor !== noExecutor)
      raiseTypeError(`Promise resolver ${mention(executor)} is not a function`);
  }

  static resolve(value: unknown): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    return toPromise(value);
  }

  static reject(reason: unknown): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    const promise = createPromise();
    reject(promise, reason);
    return promise;
  }

  static all(values: Iterable<unknown>): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    return all(values);
  }

  static allSettled(values: Iterable<unknown>): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    return allSettled(values);
  }

  static any(values: Iterable<unknown>): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    return any(values);
  }

  static race(values: Iterable<unknown>): PromiseBuiltin {
    if (this !== PromiseBuiltin) rejectReceiver(this);
    return race(values);
  }

  then(onFulfilled: unknown, onRejected?: unknown): PromiseBuiltin {
    const target = createPromise();
    subscribe(this, new Reaction(this, target, onFulfilled, onRejected));
    return target;
  }

  catch(onRejected: unknown): PromiseBuiltin {
    return this.then(undefined, onRejected);
  }

  finally(onSettled: unknown): PromiseBuiltin {
    if (typeof onSettled !== "function") return this.then(undefined, undefined);
    return this.then(
      (value: unknown) => toPromise(onSettled()).then(() => value),
      (reason: unknown) =>
        toPromise(onSettled()).then(() => {
          throw reason;
        }),
    );
  }

  get [Symbol.toStringTag](): string {
    return "Promise";
  }

  $inspect(layout: Layout): void {
    describePromise(layout, this);
  }
}

class Reaction implements Job {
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
    const { source, target, onFulfilled, onRejected } = this;
    try {
      if (source.$state === FULFILLED) {
        resolve(target, typeof onFulfilled === "function" ? onFulfilled(source.$value) : source.$value);
      } else if (typeof onRejected === "function") {
        resolve(target, onRejected(source.$reason));
      } else {
        reject(target, source.$reason);
      }
    } catch (error) {
      reject(target, error);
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
    runResolver(this.promise, this.method, this.thenable);
  }
}

/** Calls an executor or a `then` method with a pair of functions, of which only the first call counts. */
function runResolver(promise: PromiseBuiltin, resolver: unknown, receiver: unknown): void {
  let resolved = false;
  const $onValue: Callback = (value) => {
    if (resolved) return;
    resolved = true;
    resolve(promise, value);
  };
  const $onReason: Callback = (reason) => {
    if (resolved) return;
    resolved = true;
    reject(promise, reason);
  };
  try {
    callWith(resolver, receiver, $onValue, $onReason);
  } catch (error) {
    $onReason(error);
  }
}

export function createPromise(): PromiseBuiltin {
  return new PromiseBuiltin(noExecutor);
}

export function toPromise(value: unknown): PromiseBuiltin {
  if (value instanceof PromiseBuiltin) return value;
  const promise = createPromise();
  resolve(promise, value);
  return promise;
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

export function resolve(promise: PromiseBuiltin, value: unknown): void {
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
