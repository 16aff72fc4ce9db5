import { errors } from "./errors.js";
import { chunksOf, feed, type Source } from "./iteration.js";
import { Lifecycle } from "./lifecycle.js";
import type { Options } from "./options.js";
import { Pipe } from "./pipe.js";
import { ReadSide } from "./read-side.js";
import { Stream, StreamMethods } from "./stream.js";
import type { WritableMethods } from "./writable.js";

type Listener = Parameters<StreamMethods["on"]>[1];

export class ReadableMethods extends StreamMethods {
  declare _readableState: ReadSide;
  declare allowHalfOpen?: boolean;

  get readable(): boolean {
    return !this._lifecycle.destroyed && !this._lifecycle.errorEmitted && !this._readableState.endEmitted;
  }

  /** Older packages assign it. */
  set readable(_: boolean) {}

  get readableEncoding(): string | null {
    return this._readableState.decoder?.encoding ?? null;
  }

  get readableEnded(): boolean {
    return this._readableState.endEmitted;
  }

  get readableFlowing(): boolean | null {
    return this._readableState.flowing;
  }

  get readableHighWaterMark(): number {
    return this._readableState.highWaterMark;
  }

  get readableLength(): number {
    return this._readableState.length;
  }

  get readableObjectMode(): boolean {
    return this._readableState.objectMode;
  }

  _read(_size: number): void {
    throw errors.notImplemented("_read");
  }

  read(size?: number): unknown {
    return this._readableState.read(size ?? undefined);
  }

  push(chunk: unknown, encoding?: BufferEncoding): boolean {
    return this._readableState.push(chunk, encoding, false);
  }

  unshift(chunk: unknown, encoding?: BufferEncoding): boolean {
    return this._readableState.push(chunk, encoding, true);
  }

  setEncoding(encoding: string): this {
    this._readableState.setEncoding(encoding);
    return this;
  }

  isPaused(): boolean {
    return this._readableState.isPaused || this._readableState.flowing === false;
  }

  pause(): this {
    const state = this._readableState;
    if (state.flowing !== false) {
      state.flowing = false;
      this.emit("pause");
    }
    state.isPaused = true;
    return this;
  }

  resume(): this {
    this._readableState.resume();
    return this;
  }

  pipe<T extends WritableMethods>(destination: T, options?: { end?: boolean }): T {
    new Pipe(this, destination, options?.end !== false).connect();
    return destination;
  }

  unpipe(destination?: WritableMethods): this {
    for (const pipe of this._readableState.pipes) {
      if (destination === undefined || pipe.destination === destination) pipe.disconnect();
    }
    return this;
  }

  override on(event: string | symbol, listener: Listener): this {
    super.on(event, listener);
    if (event === "readable") this._readableState.onReadableListener();
    if (event === "data" && this._readableState.flowing !== false) this.resume();
    return this;
  }

  override addListener(event: string | symbol, listener: Listener): this {
    return this.on(event, listener);
  }

  override removeListener(event: string | symbol, listener: Listener): this {
    super.removeListener(event, listener);
    if (event === "readable") this._readableState.onListenerRemoved();
    return this;
  }

  override off(event: string | symbol, listener: Listener): this {
    return this.removeListener(event, listener);
  }

  override removeAllListeners(event?: string | symbol): this {
    if (event === undefined) super.removeAllListeners();
    else super.removeAllListeners(event);
    if (event === undefined || event === "readable") this._readableState.onListenerRemoved();
    return this;
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown> {
    return chunksOf(this);
  }
}

export function addReadSide(stream: ReadableMethods, options: Options | undefined): void {
  stream._readableState = new ReadSide(stream, options);
  if (options?.read) stream._read = options.read;
}

export function Readable(this: unknown, options?: Options): ReadableMethods | undefined {
  if (!(this instanceof ReadableMethods)) return newReadable(options);
  Stream.call(this);
  this._lifecycle = new Lifecycle(this, options);
  addReadSide(this, options);
  this._lifecycle.start(options);
  return undefined;
}
Readable.prototype = ReadableMethods.prototype;
Readable.prototype.constructor = Readable;

function newReadable(options: Options | undefined): ReadableMethods {
  return new (Readable as unknown as new (options?: Options) => ReadableMethods)(options);
}

Readable.from = (source: Source | string, options?: Options): ReadableMethods => {
  const stream = newReadable({ objectMode: true, highWaterMark: 1, ...options });
  feed(stream, typeof source === "string" || Buffer.isBuffer(source) ? [source] : source);
  return stream;
};
