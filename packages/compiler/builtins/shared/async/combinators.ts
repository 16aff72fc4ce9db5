import { appendElement, setElement, willResolveWithOneOf } from "solder:intrinsics";
import { createPromise, PromiseBuiltin, runResolver, toPromise } from "../../specialized/promise.js";

type Settle = (value: unknown) => void;

/** Collects one outcome for each promise, in their order, and hands over the list when it is full. */
class Tally {
  declare readonly outcomes: unknown[];
  declare readonly onFull: (outcomes: unknown[]) => void;
  /** Counts the iteration itself as one, so that the list is not full before its end. */
  declare missing: number;

  constructor(outcomes: unknown[], onFull: (outcomes: unknown[]) => void) {
    this.outcomes = outcomes;
    this.onFull = onFull;
    this.missing = 1;
  }

  reserve(): number {
    this.missing = (this.missing + 1) | 0;
    appendElement(this.outcomes, undefined);
    return this.outcomes.length - 1;
  }

  record(index: number, outcome: unknown): void {
    setElement(this.outcomes, index, outcome);
    this.countDown();
  }

  countDown(): void {
    this.missing = (this.missing - 1) | 0;
    if (this.missing === 0) this.onFull(this.outcomes);
  }
}

export function all(values: Iterable<unknown>): PromiseBuiltin {
  return new PromiseBuiltin((resolve: Settle, reject: Settle) => {
    const tally = new Tally([], resolve);
    for (const value of values) {
      const index = tally.reserve();
      toPromise(value).then((result: unknown) => tally.record(index, result), reject);
    }
    tally.countDown();
  });
}

export function allSettled(values: Iterable<unknown>): PromiseBuiltin {
  return new PromiseBuiltin((resolve: Settle) => {
    const tally = new Tally([], resolve);
    for (const item of values) {
      const index = tally.reserve();
      toPromise(item).then(
        (value: unknown) => tally.record(index, { status: "fulfilled", value }),
        (reason: unknown) => tally.record(index, { status: "rejected", reason }),
      );
    }
    tally.countDown();
  });
}

function startAny(promise: PromiseBuiltin, values: Iterable<unknown>): void {
  const executor = (resolve: Settle, reject: Settle): void => {
    const tally = new Tally([], (errors) => reject(new AggregateError(errors, "All promises were rejected")));
    for (const value of values) {
      const index = tally.reserve();
      toPromise(value).then(resolve, (reason: unknown) => tally.record(index, reason));
    }
    tally.countDown();
  };
  runResolver(promise, executor, undefined, undefined);
}

function startRace(promise: PromiseBuiltin, values: Iterable<unknown>): void {
  const executor = (resolve: Settle, reject: Settle): void => {
    for (const value of values) toPromise(value).then(resolve, reject);
  };
  runResolver(promise, executor, undefined, undefined);
}

// These two are small enough to be copied for each call, so that each promise keeps its own type.

export function any(values: Iterable<unknown>): PromiseBuiltin {
  const promise = createPromise();
  willResolveWithOneOf(promise, values);
  startAny(promise, values);
  return promise;
}

export function race(values: Iterable<unknown>): PromiseBuiltin {
  const promise = createPromise();
  willResolveWithOneOf(promise, values);
  startRace(promise, values);
  return promise;
}
