import { appendElement, callWith, isArray, isObject } from "solder:intrinsics";
import { DOMExceptionBuiltin } from "../dom-exception.js";
import { describeFields } from "../inspect/containers.js";
import type { Layout } from "../inspect/layout.js";
import { raiseRangeError, raiseTypeError } from "../raise.js";
import { queueCallback } from "./microtasks.js";
import { startTimeout } from "./timers.js";

interface ListenerOptions {
  once?: unknown;
  capture?: unknown;
  signal?: AbortSignalBuiltin;
}

interface Listener {
  readonly callback: unknown;
  readonly capture: boolean;
}

class AbortEvent {
  declare readonly $target: AbortSignalBuiltin;
  declare $stopped: boolean;

  constructor(target: AbortSignalBuiltin) {
    this.$target = target;
    this.$stopped = false;
  }

  get type(): string {
    return "abort";
  }

  get target(): AbortSignalBuiltin {
    return this.$target;
  }

  get currentTarget(): AbortSignalBuiltin | null {
    return this.$stopped ? null : this.$target;
  }

  stopImmediatePropagation(): void {
    this.$stopped = true;
  }
}

/** Only built-in code has this to give to AbortSignal's constructor. */
const permit = {};

function isCapture(options: unknown): boolean {
  return isObject(options) ? !!(options as ListenerOptions).capture : options === true;
}

function defaultReason(): object {
  return new DOMExceptionBuiltin("This operation was aborted", "AbortError");
}

/** A signal fires at most once and then drops its listeners, so every listener is a `once` listener. */
export class AbortSignalBuiltin {
  declare $aborted: boolean;
  declare $reason: unknown;
  declare $listeners: Listener[];
  /** Undefined until `onabort` is first set, which takes its place among the listeners. */
  declare $handler: unknown;
  /** The signals that `any` made of this one, and those that it made this one of. */
  declare $dependents: AbortSignalBuiltin[] | undefined;
  declare $sources: AbortSignalBuiltin[] | undefined;

  constructor(key: unknown) {
    this.$aborted = false;
    this.$reason = undefined;
    this.$listeners = [];
    this.$handler = undefined;
    this.$dependents = undefined;
    this.$sources = undefined;
    if (key !== permit) raiseTypeError("Illegal constructor");
  }

  static abort(reason: unknown): AbortSignalBuiltin {
    const signal = new AbortSignalBuiltin(permit);
    signal.$abort(reason === undefined ? defaultReason() : reason);
    return signal;
  }

  static timeout(delay: unknown): AbortSignalBuiltin {
    if (typeof delay !== "number") raiseTypeError('The "delay" argument must be of type number');
    if (delay >>> 0 !== delay) raiseRangeError('The value of "delay" is out of range');
    const signal = new AbortSignalBuiltin(permit);
    const expire = (): void => {
      signal.$abort(new DOMExceptionBuiltin("The operation was aborted due to timeout", "TimeoutError"));
    };
    startTimeout(expire, delay).unref();
    return signal;
  }

  static any(signals: unknown): AbortSignalBuiltin {
    if (!isArray(signals)) raiseTypeError('The "signals" argument must be an instance of Array');
    const combined = new AbortSignalBuiltin(permit);
    const sources: AbortSignalBuiltin[] = [];
    for (const signal of signals) {
      if (!(signal instanceof AbortSignalBuiltin))
        raiseTypeError("Each signal must be an instance of AbortSignal");
      if (signal.$aborted) combined.$abort(signal.$reason);
      for (const source of signal.$sources ?? [signal]) appendElement(sources, source);
    }
    if (combined.$aborted) return combined;
    combined.$sources = sources;
    for (const source of sources) {
      source.$dependents ??= [];
      if (!source.$dependents.includes(combined)) appendElement(source.$dependents, combined);
    }
    return combined;
  }

  get aborted(): boolean {
    return this.$aborted;
  }

  get reason(): unknown {
    return this.$reason;
  }

  get onabort(): unknown {
    return this.$handler ?? null;
  }

  set onabort(handler: unknown) {
    if (this.$handler === undefined) {
      this.addEventListener("abort", (event: AbortEvent) => {
        const current = this.$handler;
        if (typeof current === "function") callWith(current, this, event);
      });
    }
    this.$handler = handler ?? null;
  }

  get [Symbol.toStringTag](): string {
    return "AbortSignal";
  }

  throwIfAborted(): void {
    if (this.$aborted) throw this.$reason;
  }

  addEventListener(type: unknown, callback: unknown, options?: unknown): void {
    if (callback === undefined || callback === null) return;
    if (!isObject(callback)) raiseTypeError('The "listener" argument must be an instance of EventListener');
    const capture = isCapture(options);
    if (`${type}` !== "abort" || this.$indexOf(callback, capture) >= 0) return;
    const signal = isObject(options) ? (options as ListenerOptions).signal : undefined;
    if (signal !== undefined) {
      if (signal.$aborted) return;
      const remove = (): void => this.removeEventListener("abort", callback, { capture });
      appendElement(signal.$listeners, { callback: remove, capture: false });
    }
    appendElement(this.$listeners, { callback, capture });
  }

  removeEventListener(type: unknown, callback: unknown, options?: unknown): void {
    const capture = isObject(options) && (options as ListenerOptions).capture === true;
    const index = this.$indexOf(callback, capture);
    if (`${type}` === "abort" && index >= 0) this.$listeners.splice(index, 1);
  }

  $indexOf(callback: unknown, capture: boolean): number {
    return this.$listeners.findIndex(
      (listener) => listener.callback === callback && listener.capture === capture,
    );
  }

  $abort(reason: unknown): void {
    if (this.$aborted) return;
    this.$mark(reason);
    const dependents = this.$dependents;
    this.$dependents = undefined;
    if (dependents !== undefined) {
      for (const dependent of dependents) dependent.$mark(reason);
    }
    this.$dispatch();
    if (dependents !== undefined) {
      for (const dependent of dependents) dependent.$dispatch();
    }
  }

  $mark(reason: unknown): void {
    this.$aborted = true;
    this.$reason = reason;
    const sources = this.$sources;
    if (sources === undefined) return;
    for (const source of sources) source.$dependents = source.$dependents?.filter((other) => other !== this);
  }

  $dispatch(): void {
    const event = new AbortEvent(this);
    const listeners = this.$listeners;
    for (let listener = listeners.shift(); listener !== undefined; listener = listeners.shift()) {
      // Node looks ahead one listener, so what the last one adds does not run.
      const isLast = listeners.length === 0;
      notify(listener.callback, event);
      if (isLast || event.$stopped) break;
    }
    event.$stopped = true;
  }

  $inspect(layout: Layout): void {
    layout.tag = "";
    describeFields(layout, { aborted: this.$aborted });
  }
}

function notify(callback: unknown, event: AbortEvent): void {
  try {
    if (typeof callback === "function") callWith(callback, event.$target, event);
    else (callback as { handleEvent?(event: AbortEvent): void }).handleEvent?.(event);
  } catch (error) {
    // The error is uncaught, but the other listeners and the caller of `abort` go on first.
    queueCallback(() => {
      throw error;
    });
  }
}

export class AbortControllerBuiltin {
  declare readonly $signal: AbortSignalBuiltin;

  constructor() {
    this.$signal = new AbortSignalBuiltin(permit);
  }

  get signal(): AbortSignalBuiltin {
    return this.$signal;
  }

  get [Symbol.toStringTag](): string {
    return "AbortController";
  }

  abort(reason: unknown): void {
    this.$signal.$abort(reason === undefined ? defaultReason() : reason);
  }

  $inspect(layout: Layout): void {
    layout.tag = "";
    describeFields(layout, { signal: this.$signal });
  }
}
