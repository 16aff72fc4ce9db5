import { EventEmitter } from "node:events";
import type { Callback, Failure } from "./errors.js";
import type { Lifecycle } from "./lifecycle.js";
import type { ReadSide } from "./read-side.js";
import type { WriteSide } from "./write-side.js";

export class EmitterMethods extends EventEmitter {}

/** The root of all streams. It has no state of a stream. */
export function Stream(this: EmitterMethods): void {
  EventEmitter.call(this);
}
Stream.prototype = EmitterMethods.prototype;
Stream.prototype.constructor = Stream;

export class StreamMethods extends EmitterMethods {
  declare _lifecycle: Lifecycle;
  declare _readableState?: ReadSide;
  declare _writableState?: WriteSide;
  declare _construct?: (done: Callback) => void;

  get destroyed(): boolean {
    return this._lifecycle.destroyed;
  }

  set destroyed(value: boolean) {
    this._lifecycle.destroyed = value;
  }

  get closed(): boolean {
    return this._lifecycle.closed;
  }

  get errored(): Error | null {
    return this._lifecycle.errored;
  }

  destroy(error?: Failure, callback?: Callback): this {
    if (!this._lifecycle.destroyed) this._writableState?.onDestroy();
    this._lifecycle.destroy(error, callback);
    return this;
  }

  _destroy(error: Failure, done: Callback): void {
    done(error);
  }
}
