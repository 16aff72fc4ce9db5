import { type Callback, errors, type Failure } from "./errors.js";
import type { Options } from "./options.js";
import type { StreamMethods } from "./stream.js";

/** What both sides of a stream share: its construction, its first error and its destruction. */
export class Lifecycle {
  readonly autoDestroy: boolean;
  readonly emitClose: boolean;
  constructed = true;
  destroyed = false;
  closed = false;
  closeEmitted = false;
  errored: Error | null = null;
  errorEmitted = false;
  readonly #stream: StreamMethods;
  #waitingDestruction: (() => void) | undefined;

  constructor(stream: StreamMethods, options: Options | undefined) {
    this.#stream = stream;
    this.autoDestroy = options?.autoDestroy !== false;
    this.emitClose = options?.emitClose !== false;
  }

  get isBroken(): boolean {
    return this.destroyed || this.errored !== null;
  }

  /** Comes last in a constructor. */
  start(options: Options | undefined): void {
    const stream = this.#stream;
    if (options?.destroy) stream._destroy = options.destroy;
    if (options?.construct) stream._construct = options.construct;
    if (stream._construct) {
      this.constructed = false;
      process.nextTick(() => this.#construct());
    }
    const abort = (): unknown => stream.destroy(errors.aborted());
    if (options?.signal?.aborted) abort();
    else options?.signal?.addEventListener("abort", abort);
  }

  fail(error: Error, later: boolean): void {
    if (this.destroyed) return;
    if (this.autoDestroy) {
      this.#stream.destroy(error);
      return;
    }
    this.errored ??= error;
    if (later) process.nextTick(() => this.#emitError(error));
    else this.#emitError(error);
  }

  destroy(error: Failure, callback: Callback | undefined): void {
    if (this.destroyed) {
      callback?.();
      return;
    }
    if (error) this.errored ??= error;
    this.destroyed = true;
    if (this.constructed) this.#release(error, callback);
    else this.#waitingDestruction = () => this.#release(error, callback);
  }

  #construct(): void {
    const stream = this.#stream;
    const done: Callback = (error) =>
      process.nextTick(() => {
        this.constructed = true;
        if (this.destroyed) this.#waitingDestruction?.();
        else if (error) this.fail(error, true);
        else {
          stream._readableState?.onConstructed();
          stream._writableState?.onConstructed();
        }
      });
    try {
      stream._construct?.(done);
    } catch (error) {
      done(error as Error);
    }
  }

  #release(cause: Failure, callback: Callback | undefined): void {
    const done: Callback = (error) => {
      if (this.closed) return;
      this.closed = true;
      if (error) this.errored ??= error;
      callback?.(error);
      process.nextTick(() => {
        if (error) this.#emitError(error);
        this.closeEmitted = true;
        if (this.emitClose) this.#stream.emit("close");
      });
    };
    try {
      this.#stream._destroy(cause || null, done);
    } catch (error) {
      done(error as Error);
    }
  }

  #emitError(error: Error): void {
    if (this.errorEmitted) return;
    this.errorEmitted = true;
    this.#stream.emit("error", error);
  }
}
