import {
  type Coroutine,
  callWith,
  refuse,
  willReact,
  willResolve,
  willResolveWithResult,
} from "solder:intrinsics";
import { createTask } from "../shared/async/async-function.js";
import { all, allSettled, any, race } from "../shared/async/combinators.js";
import type { Job } from "../shared/async/microtasks.js";
import { PENDING, Reaction, reject, resolveAsNoted, subscribe } from "../shared/async/settling.js";
import { describePromise } from "../shared/inspect/containers.js";
import type { Layout } from "../shared/inspect/layout.js";
import { raiseTypeError } from "../shared/raise.js";
import { mention } from "./checks.js";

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
    if (typeof executor === "function") runResolver(this, executor, undefined, this);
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
    willReact(this, onFulfilled, onRejected, target);
    subscribe(this, new Reaction(this, target, onFulfilled, onRejected));
    return target;
  }

  catch(onRejected: unknown): PromiseBuiltin {
    return this.then(undefined, onRejected);
  }

  finally(onSettled: unknown): PromiseBuiltin {
    if (typeof onSettled !== "function") return this.then(undefined, undefined);
    const target = createPromise();
    const onFulfilled = (value: unknown): unknown => toPromise(onSettled()).then(() => value);
    const onRejected = (reason: unknown): unknown =>
      toPromise(onSettled()).then(() => {
        throw reason;
      });
    // The closures serve every `finally`, so their results are wider than the target's.
    willReact(this, onFulfilled, onRejected, undefined);
    willResolve(target, this);
    subscribe(this, new Reaction(this, target, onFulfilled, onRejected));
    return target;
  }

  get [Symbol.toStringTag](): string {
    return "Promise";
  }

  $inspect(layout: Layout): void {
    describePromise(layout, this);
  }
}

/**
 * Calls an executor or a `then` method with a pair of functions, of which only the first call counts.
 * `unnoted` is the promise again, unless the analysis knows already what it will be given.
 */
export function runResolver(
  promise: PromiseBuiltin,
  resolver: unknown,
  receiver: unknown,
  unnoted: PromiseBuiltin | undefined,
): void {
  let resolved = false;
  const $onValue: Callback = (value) => {
    if (resolved) return;
    resolved = true;
    willResolve(unnoted, value);
    resolveAsNoted(promise, value);
  };
  const $onReason: Callback = (reason) => {
    if (resolved) return;
    resolved = true;
    reject(promise, reason);
  };
  try {
    callWith(resolver, receiver, $onValue, $onReason);
  } catch (error) {
    // Not by `$onReason`, which then need not be made for a resolver that ignores it.
    if (resolved) return;
    resolved = true;
    reject(promise, error);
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

export function resolve(promise: PromiseBuiltin, value: unknown): void {
  willResolve(promise, value);
  resolveAsNoted(promise, value);
}

export function runAsync(body: Coroutine): PromiseBuiltin {
  const promise = createPromise();
  willResolveWithResult(promise, body);
  createTask(body, promise).run();
  return promise;
}
