import { callWith, isObject } from "solder:intrinsics";
import { raiseTypeError } from "../raise.js";
import { AbortSignalBuiltin } from "./abort.js";
import { queueCallback } from "./microtasks.js";

interface EventOptions {
  bubbles?: unknown;
  cancelable?: unknown;
  composed?: unknown;
  detail?: unknown;
}

interface ListenerOptions {
  once?: unknown;
  capture?: unknown;
  signal?: AbortSignalBuiltin;
}

interface Listener {
  readonly $type: string;
  readonly $callback: unknown;
  readonly $capture: boolean;
  readonly $once: boolean;
}

export class EventBuiltin {
  declare readonly $type: string;
  declare readonly $bubbles: boolean;
  declare readonly $cancelable: boolean;
  declare readonly $composed: boolean;
  declare $target: EventTargetBuiltin | null;
  declare $isDispatched: boolean;
  declare $isPrevented: boolean;
  declare $isStopped: boolean;

  constructor(type: unknown, options?: EventOptions) {
    this.$type = `${type}`;
    this.$bubbles = !!options?.bubbles;
    this.$cancelable = !!options?.cancelable;
    this.$composed = !!options?.composed;
    this.$target = null;
    this.$isDispatched = false;
    this.$isPrevented = false;
    this.$isStopped = false;
  }

  get type(): string {
    return this.$type;
  }

  get bubbles(): boolean {
    return this.$bubbles;
  }

  get cancelable(): boolean {
    return this.$cancelable;
  }

  get composed(): boolean {
    return this.$composed;
  }

  get target(): EventTargetBuiltin | null {
    return this.$target;
  }

  get currentTarget(): EventTargetBuiltin | null {
    return this.$isDispatched ? this.$target : null;
  }

  get defaultPrevented(): boolean {
    return this.$cancelable && this.$isPrevented;
  }

  get [Symbol.toStringTag](): string {
    return "Event";
  }

  preventDefault(): void {
    this.$isPrevented = true;
  }

  /** No target has a parent. */
  stopPropagation(): void {}

  stopImmediatePropagation(): void {
    this.$isStopped = true;
  }
}

export class CustomEventBuiltin extends EventBuiltin {
  declare readonly $detail: unknown;

  constructor(type: unknown, options?: EventOptions) {
    super(type, options);
    this.$detail = options?.detail ?? null;
  }

  get detail(): unknown {
    return this.$detail;
  }

  override get [Symbol.toStringTag](): string {
    return "CustomEvent";
  }
}

export class EventTargetBuiltin {
  /** It is replaced and never changed, so that a dispatch can walk it. */
  declare $listeners: Listener[];

  constructor() {
    this.$listeners = [];
  }

  /** A signal is no subclass, so that it takes less flash. */
  static [Symbol.hasInstance](value: unknown): boolean {
    const { prototype } = this;
    if (prototype === EventTargetBuiltin.prototype && value instanceof AbortSignalBuiltin) return true;
    return Object.prototype.isPrototypeOf.call(prototype, value as object);
  }

  get [Symbol.toStringTag](): string {
    return "EventTarget";
  }

  addEventListener(type: unknown, callback: unknown, options?: unknown): void {
    if (callback === undefined || callback === null) return;
    if (!isObject(callback)) raiseTypeError('The "listener" argument must be an instance of EventListener');
    const { once, capture, signal }: ListenerOptions = isObject(options) ? options : { capture: options };
    if (signal?.aborted || this.$find(`${type}`, callback, !!capture) !== undefined) return;
    const listener = { $type: `${type}`, $callback: callback, $capture: !!capture, $once: !!once };
    this.$listeners = [...this.$listeners, listener];
    signal?.addEventListener("abort", () => this.$remove(this.$find(listener.$type, callback, !!capture)));
  }

  removeEventListener(type: unknown, callback: unknown, options?: unknown): void {
    const capture = isObject(options) && (options as ListenerOptions).capture === true;
    this.$remove(this.$find(`${type}`, callback, capture));
  }

  dispatchEvent(event: unknown): boolean {
    if (!(event instanceof EventBuiltin)) raiseTypeError('The "event" argument must be an instance of Event');
    if (event.$isDispatched) throw new Error(`The event "${event.$type}" is already being dispatched`);
    event.$target = this;
    event.$isDispatched = true;
    for (const listener of this.$listeners) {
      if (event.$isStopped) break;
      if (listener.$type !== event.$type || !this.$listeners.includes(listener)) continue;
      if (listener.$once) this.$remove(listener);
      deliver(listener.$callback, event);
    }
    event.$isDispatched = false;
    return !event.defaultPrevented;
  }

  $find(type: string, callback: unknown, capture: boolean): Listener | undefined {
    return this.$listeners.find(
      (listener) =>
        listener.$type === type && listener.$callback === callback && listener.$capture === capture,
    );
  }

  $remove(listener: Listener | undefined): void {
    this.$listeners = this.$listeners.filter((other) => other !== listener);
  }
}

function deliver(callback: unknown, event: EventBuiltin): void {
  try {
    if (typeof callback === "function") callWith(callback, event.$target, event);
    else (callback as { handleEvent?(event: EventBuiltin): void }).handleEvent?.(event);
  } catch (error) {
    // The error is uncaught, but the other listeners and the caller of `dispatchEvent` go on first.
    queueCallback(() => {
      throw error;
    });
  }
}
