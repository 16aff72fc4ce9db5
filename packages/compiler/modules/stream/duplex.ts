import { type Callback, errors } from "./errors.js";
import { Lifecycle } from "./lifecycle.js";
import type { Options, TransformCallback } from "./options.js";
import { addReadSide, ReadableMethods } from "./readable.js";
import { Stream } from "./stream.js";
import { addWriteSide, withWriting } from "./writable.js";

type Constructor = new (options?: Options) => DuplexMethods;

class DuplexMethods extends withWriting(ReadableMethods) {}

export function Duplex(this: unknown, options?: Options): DuplexMethods | undefined {
  if (!(this instanceof DuplexMethods)) return new (Duplex as unknown as Constructor)(options);
  Stream.call(this);
  this._lifecycle = new Lifecycle(this, options);
  addReadSide(this, options);
  addWriteSide(this, options);
  this.allowHalfOpen = options?.allowHalfOpen !== false;
  if (options?.readable === false) Object.assign(this._readableState, { ended: true, endEmitted: true });
  if (options?.writable === false)
    Object.assign(this._writableState, { ending: true, ended: true, finished: true });
  this._lifecycle.start(options);
  return undefined;
}
Duplex.prototype = DuplexMethods.prototype;
Duplex.prototype.constructor = Duplex;

class TransformMethods extends DuplexMethods {
  declare _flush?: (done: TransformCallback) => void;
  /** The write that is held back until the reader asks for more. */
  declare _heldWrite: Callback | undefined;

  _transform(_chunk: unknown, _encoding: string, _done: TransformCallback): void {
    throw errors.notImplemented("_transform");
  }

  override _write(chunk: unknown, encoding: string, done: Callback): void {
    const output = this._readableState;
    const before = output.length;
    this._transform(chunk, encoding, (error, result) => {
      if (!error && result !== undefined && result !== null) this.push(result);
      const isBackedUp = output.length !== before && output.length >= output.highWaterMark;
      if (!error && isBackedUp && !this._writableState.ended) this._heldWrite = done;
      else done(error);
    });
  }

  override _read(): void {
    const done = this._heldWrite;
    this._heldWrite = undefined;
    done?.();
  }

  _final(done: Callback): void {
    flush(this, done);
  }
}

function flush(stream: TransformMethods, done: Callback): void {
  const end: TransformCallback = (error, result) => {
    if (!error && result !== undefined && result !== null) stream.push(result);
    if (!error) stream.push(null);
    done(error);
  };
  if (stream._flush && !stream.destroyed) stream._flush(end);
  else end();
}

export function Transform(this: unknown, options?: Options): DuplexMethods | undefined {
  if (!(this instanceof TransformMethods)) return new (Transform as unknown as Constructor)(options);
  Duplex.call(this, options);
  this._heldWrite = undefined;
  this._readableState.sync = false;
  if (options?.transform) this._transform = options.transform;
  if (options?.flush) this._flush = options.flush;
  this.on("prefinish", () => {
    if (this._final !== TransformMethods.prototype._final)
      flush(this, (error) => error && this.destroy(error));
  });
  return undefined;
}
Transform.prototype = TransformMethods.prototype;
Transform.prototype.constructor = Transform;

class PassThroughMethods extends TransformMethods {
  override _transform(chunk: unknown, _encoding: string, done: TransformCallback): void {
    done(null, chunk);
  }
}

export function PassThrough(this: unknown, options?: Options): DuplexMethods | undefined {
  if (!(this instanceof PassThroughMethods)) return new (PassThrough as unknown as Constructor)(options);
  Transform.call(this, options);
  return undefined;
}
PassThrough.prototype = PassThroughMethods.prototype;
PassThrough.prototype.constructor = PassThrough;
