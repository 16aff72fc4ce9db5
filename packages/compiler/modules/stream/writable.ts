import { type Callback, errors } from "./errors.js";
import { Lifecycle } from "./lifecycle.js";
import type { Options, Write } from "./options.js";
import { Stream, StreamMethods } from "./stream.js";
import { WriteSide } from "./write-side.js";

export interface WritableMethods extends StreamMethods {
  _writableState: WriteSide;
  readonly writableNeedDrain: boolean;
  _write(chunk: unknown, encoding: string, done: Callback): void;
  _writev?(writes: Write[], done: Callback): void;
  _final?(done: Callback): void;
  write(chunk: unknown): boolean;
  end(): this;
}

/** A duplex stream has these too, and inherits from a readable one. */
// biome-ignore lint/suspicious/noExplicitAny: TypeScript demands this form of a mixin's base
export function withWriting<Base extends new (...args: any[]) => StreamMethods>(base: Base) {
  return class extends base implements WritableMethods {
    declare _writableState: WriteSide;
    declare _writev?: (writes: Write[], done: Callback) => void;

    get writable(): boolean {
      return this._writableState.isOpen;
    }

    /** Older packages assign it. */
    set writable(_: boolean) {}

    get writableCorked(): number {
      return this._writableState.corked;
    }

    get writableEnded(): boolean {
      return this._writableState.ending;
    }

    get writableFinished(): boolean {
      return this._writableState.finished;
    }

    get writableHighWaterMark(): number {
      return this._writableState.highWaterMark;
    }

    get writableLength(): number {
      return this._writableState.length;
    }

    get writableNeedDrain(): boolean {
      return this._writableState.needDrain && this._writableState.isOpen;
    }

    get writableObjectMode(): boolean {
      return this._writableState.objectMode;
    }

    _write(chunk: unknown, encoding: string, done: Callback): void {
      if (!this._writev) throw errors.notImplemented("_write");
      this._writev([{ chunk, encoding, callback: undefined }], done);
    }

    write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
      if (typeof encoding === "function") return this._writableState.write(chunk, undefined, encoding);
      return this._writableState.write(chunk, encoding, callback);
    }

    end(chunk?: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): this {
      if (typeof chunk === "function") this._writableState.end(undefined, undefined, chunk as Callback);
      else if (typeof encoding === "function") this._writableState.end(chunk, undefined, encoding);
      else this._writableState.end(chunk, encoding, callback);
      return this;
    }

    cork(): void {
      this._writableState.corked++;
    }

    uncork(): void {
      this._writableState.uncork();
    }

    setDefaultEncoding(encoding: BufferEncoding): this {
      this._writableState.defaultEncoding = encoding;
      return this;
    }
  };
}

export function addWriteSide(stream: WritableMethods, options: Options | undefined): void {
  stream._writableState = new WriteSide(stream, options);
  if (options?.write) stream._write = options.write;
  if (options?.writev) stream._writev = options.writev;
  if (options?.final) stream._final = options.final;
}

const OnlyWritableMethods = withWriting(StreamMethods);

export function Writable(this: unknown, options?: Options): WritableMethods | undefined {
  if (!(this instanceof OnlyWritableMethods))
    return new (Writable as unknown as new (options?: Options) => WritableMethods)(options);
  Stream.call(this);
  this._lifecycle = new Lifecycle(this, options);
  addWriteSide(this, options);
  this._lifecycle.start(options);
  return undefined;
}
Writable.prototype = OnlyWritableMethods.prototype;
Writable.prototype.constructor = Writable;

Object.defineProperty(Writable, Symbol.hasInstance, {
  value(this: { prototype: object }, value: unknown): boolean {
    if (this === Writable && value instanceof StreamMethods) return value._writableState !== undefined;
    return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  },
});
