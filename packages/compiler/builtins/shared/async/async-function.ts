import { type Coroutine, suspension } from "solder:intrinsics";
import { AT_END, NEXT, THROW } from "../../specialized/iteration.js";
import { PromiseBuiltin, toPromise } from "../../specialized/promise.js";
import { failUncaught } from "../uncaught.js";
import type { Job } from "./microtasks.js";
import { REJECTED, reject, resolveAsNoted, subscribe } from "./settling.js";

/** True while the program's top level waits at an `await`. */
export let isMainPending = false;

/** A running async function. It is also the reaction to each promise that it awaits. */
class Task implements Job {
  declare next: Job | undefined;
  declare readonly body: Coroutine;
  /** Undefined for the top level. */
  declare readonly promise: PromiseBuiltin | undefined;
  declare awaited: PromiseBuiltin | undefined;

  constructor(body: Coroutine, promise: PromiseBuiltin | undefined) {
    this.next = undefined;
    this.body = body;
    this.promise = promise;
    this.awaited = undefined;
  }

  run(): void {
    try {
      this.advance();
    } catch (error) {
      const { promise } = this;
      if (promise === undefined) failUncaught(error);
      else reject(promise, error);
    }
  }

  advance(): void {
    const { body, awaited } = this;
    this.awaited = undefined;
    const result = body(awaited?.$state === REJECTED ? THROW : NEXT, awaited?.$value, awaited?.$reason);
    if (suspension(body) !== AT_END) {
      const next = toPromise(result);
      this.awaited = next;
      subscribe(next, this);
      return;
    }
    const { promise } = this;
    if (promise === undefined) isMainPending = false;
    else resolveAsNoted(promise, result);
  }
}

/** The caller runs it, so that nested async calls take one frame less. */
export function createTask(body: Coroutine, promise: PromiseBuiltin): Job {
  return new Task(body, promise);
}

export function rejectedPromise(reason: unknown): PromiseBuiltin {
  return PromiseBuiltin.reject(reason);
}

export function runAsyncMain(body: Coroutine): void {
  isMainPending = true;
  new Task(body, undefined).run();
}
