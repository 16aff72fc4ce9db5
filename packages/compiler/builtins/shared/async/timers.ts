import { argumentCount, callWith } from "solder:intrinsics";
import { restOf } from "../../specialized/arrays/syntax.js";
import { checkCallback } from "../../specialized/checks.js";
import { system } from "../system.js";
import { runMicrotasks } from "./microtasks.js";

/** The waiting timers, soonest first. */
let soonest: Timeout | undefined;
/** The timer whose callback is running, which is not among them. */
let running: Timeout | undefined;
let lastId = 0;

export function now(): number {
  return system === undefined ? 0 : system.now();
}

export class Timeout {
  /** Undefined once the timer is cancelled. */
  declare $callback: unknown;
  declare readonly $arguments: unknown[] | undefined;
  declare readonly $milliseconds: number;
  declare readonly $repeats: boolean;
  declare $holds: boolean;
  declare $deadline: number;
  declare $later: Timeout | undefined;
  /** 0 until the timer is converted to a number. */
  declare $id: number;

  constructor(callback: unknown, args: unknown[] | undefined, milliseconds: number, repeats: boolean) {
    this.$callback = callback;
    this.$arguments = args;
    this.$milliseconds = milliseconds;
    this.$repeats = repeats;
    this.$holds = true;
    this.$deadline = 0;
    this.$later = undefined;
    this.$id = 0;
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
    return this.$holds;
  }

  refresh(): this {
    unlink(this);
    schedule(this, now());
    return this;
  }

  close(): this {
    cancelTimer(this);
    return this;
  }

  [Symbol.toPrimitive](): number {
    if (this.$id === 0) {
      lastId = (lastId % 0x7fffffff) + 1;
      this.$id = lastId;
    }
    return this.$id;
  }

  [Symbol.dispose](): void {
    cancelTimer(this);
  }
}

function schedule(timer: Timeout, start: number): void {
  if (timer.$callback === undefined) return;
  const deadline = start + timer.$milliseconds * 1000;
  let before: Timeout | undefined;
  let after = soonest;
  while (after !== undefined && after.$deadline <= deadline) {
    before = after;
    after = after.$later;
  }
  timer.$deadline = deadline;
  timer.$later = after;
  if (before === undefined) soonest = timer;
  else before.$later = timer;
}

function unlink(timer: Timeout): void {
  if (soonest === timer) soonest = timer.$later;
  for (let before = soonest; before !== undefined; before = before.$later) {
    if (before.$later === timer) before.$later = timer.$later;
  }
  timer.$later = undefined;
}

function start(callback: unknown, delay: unknown, args: unknown[] | undefined, repeats: boolean): Timeout {
  checkCallback(callback);
  const requested = delay === undefined ? 1 : +(delay as number);
  const milliseconds = requested >= 1 && requested <= 0x7fffffff ? requested | 0 : 1;
  const timer = new Timeout(callback, args, milliseconds, repeats);
  schedule(timer, now());
  return timer;
}

export function startTimeout(callback: unknown, delay?: unknown, ...args: unknown[]): Timeout {
  return start(callback, delay, argumentCount() > 2 ? restOf(args, 0) : undefined, false);
}

export function startInterval(callback: unknown, delay?: unknown, ...args: unknown[]): Timeout {
  return start(callback, delay, argumentCount() > 2 ? restOf(args, 0) : undefined, true);
}

function timerWithId(id: number): Timeout | undefined {
  if (id === 0) return undefined;
  if (running?.$id === id) return running;
  let timer = soonest;
  while (timer !== undefined && timer.$id !== id) timer = timer.$later;
  return timer;
}

export function cancelTimer(handle: unknown): void {
  const timer = typeof handle === "number" ? timerWithId(handle) : handle;
  if (!(timer instanceof Timeout)) return;
  timer.$callback = undefined;
  unlink(timer);
}

export function nextDeadline(): number | undefined {
  return soonest?.$deadline;
}

export function isHeldByTimer(): boolean {
  for (let timer = soonest; timer !== undefined; timer = timer.$later) {
    if (timer.$holds) return true;
  }
  return false;
}

function fire(timer: Timeout): void {
  const { $callback: callback, $arguments: args } = timer;
  const started = now();
  unlink(timer);
  if (typeof callback !== "function") return;
  running = timer;
  if (args === undefined) callWith(callback, timer);
  else callWith(callback, timer, ...args);
  running = undefined;
  if (timer.$repeats) {
    // The callback may have refreshed it.
    unlink(timer);
    schedule(timer, started);
  }
}

/** Runs the timers that are due now. Those that fall due meanwhile wait for the loop's next turn. */
export function runTimers(): void {
  let timer = soonest;
  if (timer === undefined) return;
  const time = now();
  while (timer !== undefined && timer.$deadline <= time) {
    fire(timer);
    runMicrotasks();
    timer = soonest;
  }
}

export const performanceBuiltin = {
  $namespace: true,
  now: (): number => now() / 1000,
};
