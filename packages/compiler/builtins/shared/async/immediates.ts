import { argumentCount, callWith } from "solder:intrinsics";
import { restOf } from "../../specialized/arrays/syntax.js";
import { checkCallback } from "../../specialized/checks.js";
import { runMicrotasks } from "./microtasks.js";

let first: Immediate | undefined;
let last: Immediate | undefined;

class Immediate {
  /** Undefined once it has run or is cancelled. */
  declare $callback: unknown;
  declare readonly $arguments: unknown[] | undefined;
  declare $holds: boolean;
  declare $later: Immediate | undefined;

  constructor(callback: unknown, args: unknown[] | undefined) {
    this.$callback = callback;
    this.$arguments = args;
    this.$holds = true;
    this.$later = undefined;
  }

  ref(): this {
    this.$holds = true;
    return this;
  }

  unref(): this {
    this.$holds = false;
    return this;
  }

  hasRef(): boolean {
    return this.$holds && this.$callback !== undefined;
  }

  [Symbol.dispose](): void {
    this.$callback = undefined;
  }
}

export function scheduleImmediate(callback: unknown, ...args: unknown[]): object {
  checkCallback(callback);
  const immediate = new Immediate(callback, argumentCount() > 1 ? restOf(args, 0) : undefined);
  if (last === undefined) first = immediate;
  else last.$later = immediate;
  last = immediate;
  return immediate;
}

export function cancelImmediate(immediate: unknown): void {
  if (immediate instanceof Immediate) immediate.$callback = undefined;
}

export function isHeldByImmediate(): boolean {
  for (let immediate = first; immediate !== undefined; immediate = immediate.$later) {
    if (immediate.hasRef()) return true;
  }
  return false;
}

/** Runs those that wait now. The ones that they add wait for the loop's next turn. */
export function runImmediates(): void {
  let immediate = first;
  first = undefined;
  last = undefined;
  while (immediate !== undefined) {
    const { $callback: callback, $arguments: args, $later: later }: Immediate = immediate;
    immediate.$callback = undefined;
    immediate.$later = undefined;
    if (typeof callback === "function") {
      if (args === undefined) callWith(callback, immediate);
      else callWith(callback, immediate, ...args);
      runMicrotasks();
    }
    immediate = later;
  }
}
