import { type Callback, errors, type Failure } from "./errors.js";
import type { Lifecycle } from "./lifecycle.js";
import { asBuffer, highWaterMarkOf, type Options, type Write } from "./options.js";
import type { WritableMethods } from "./writable.js";

/** The state of a writable stream. Packages look into it, so the public fields have Node's names. */
export class WriteSide {
  readonly objectMode: boolean;
  readonly highWaterMark: number;
  defaultEncoding: BufferEncoding;
  /** What has been given to `write` and is not yet written. */
  length = 0;
  corked = 0;
  writing = false;
  needDrain = false;
  ending = false;
  ended = false;
  finished = false;
  readonly #stream: WritableMethods;
  readonly #life: Lifecycle;
  readonly #decodesStrings: boolean;
  readonly #waiting: Write[] = [];
  readonly #endCallbacks: Callback[] = [];
  /** The steps that must report before `finish`. */
  #unreported = 0;
  #isDraining = false;
  #final: "due" | "running" | "done" = "due";

  constructor(stream: WritableMethods, options: Options | undefined) {
    this.#stream = stream;
    this.#life = stream._lifecycle;
    this.objectMode = !!(options?.objectMode || options?.writableObjectMode);
    this.highWaterMark = highWaterMarkOf(
      options?.highWaterMark ?? options?.writableHighWaterMark,
      this.objectMode,
    );
    this.defaultEncoding = options?.defaultEncoding ?? "utf8";
    this.#decodesStrings = options?.decodeStrings !== false;
  }

  get isOpen(): boolean {
    return !this.ending && !this.#life.isBroken;
  }

  get destroyed(): boolean {
    return this.#life.destroyed;
  }

  onConstructed(): void {
    this.#writeWaiting();
    this.#finishIfDue(false);
  }

  onDestroy(): void {
    if (this.#waiting.length + this.#endCallbacks.length > 0) process.nextTick(() => this.#failWaiting());
  }

  /** Says whether there is room for more. */
  write(chunk: unknown, encoding: BufferEncoding | undefined, callback: Callback | undefined): boolean {
    const write = this.#writeOf(chunk, encoding || this.defaultEncoding, callback);
    if (this.ending || this.#life.destroyed) {
      const error = this.ending ? errors.writeAfterEnd() : errors.afterDestroy("write");
      process.nextTick(() => callback?.(error));
      this.#life.fail(error, true);
      return false;
    }
    this.#unreported++;
    this.length += this.#sizeOf(write);
    const hasRoom = this.length < this.highWaterMark;
    if (!hasRoom) this.needDrain = true;
    if (this.#canWrite) this.#start([write]);
    else this.#waiting.push(write);
    return hasRoom && !this.#life.isBroken;
  }

  uncork(): void {
    if (this.corked > 0) this.corked--;
    this.#writeWaiting();
  }

  end(chunk: unknown, encoding: BufferEncoding | undefined, callback: Callback | undefined): void {
    let error: Failure;
    if (chunk !== undefined && chunk !== null) {
      if (this.ending) error = errors.writeAfterEnd();
      this.write(chunk, encoding, undefined);
    }
    this.corked = 0;
    this.#writeWaiting();
    if (!this.ending && !this.#life.errored) {
      this.ending = true;
      this.#finishIfDue(true);
      this.ended = true;
    } else if (this.finished) {
      error ??= errors.afterFinish();
    } else if (this.#life.destroyed) {
      error ??= errors.afterDestroy("end");
    }
    if (callback === undefined) return;
    if (error) process.nextTick(() => callback(error));
    else this.#endCallbacks.push(callback);
  }

  endIfOpen(): void {
    if (this.isOpen) this.#stream.end();
  }

  get #canWrite(): boolean {
    return !this.writing && this.corked === 0 && this.#life.constructed && !this.#life.isBroken;
  }

  #writeOf(chunk: unknown, encoding: BufferEncoding, callback: Callback | undefined): Write {
    if (chunk === null) throw errors.nullChunk();
    if (this.objectMode || (typeof chunk === "string" && !this.#decodesStrings))
      return { chunk, encoding, callback };
    if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) throw errors.invalidChunk();
    const bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : asBuffer(chunk);
    return { chunk: bytes, encoding: "buffer", callback };
  }

  #sizeOf({ chunk }: Write): number {
    return this.objectMode ? 1 : (chunk as Buffer | string).length;
  }

  /** Several writes go to `_writev` together. */
  #start(writes: Write[]): void {
    let isAtOnce = true;
    let isAnswered = false;
    const done: Callback = (error) => {
      if (isAnswered) this.#life.fail(errors.repeatedCallback(), false);
      else {
        isAnswered = true;
        this.#onWritten(writes, error, isAtOnce);
      }
    };
    this.writing = true;
    if (writes.length > 1) this.#stream._writev?.(writes, done);
    else this.#stream._write(writes[0].chunk, writes[0].encoding, done);
    isAtOnce = false;
  }

  #onWritten(writes: Write[], error: Failure, isAtOnce: boolean): void {
    this.writing = false;
    for (const write of writes) this.length -= this.#sizeOf(write);
    if (error) this.#life.errored ??= error;
    else this.#writeWaiting();
    if (isAtOnce) process.nextTick(() => this.#report(writes, error));
    else this.#report(writes, error);
  }

  #report(writes: Write[], error: Failure): void {
    if (!error && this.needDrain && this.length === 0 && !this.ending && !this.#life.destroyed) {
      this.needDrain = false;
      this.#stream.emit("drain");
    }
    this.#unreported -= writes.length;
    for (const { callback } of writes) callback?.(error ?? null);
    if (error || this.#life.destroyed) this.#failWaiting();
    if (error) this.#life.fail(error, false);
    else this.#finishIfDue(false);
  }

  #writeWaiting(): void {
    if (this.#isDraining) return;
    this.#isDraining = true;
    while (this.#waiting.length > 0 && this.#canWrite)
      this.#start(this.#waiting.splice(0, this.#stream._writev ? this.#waiting.length : 1));
    this.#isDraining = false;
  }

  #failWaiting(): void {
    if (this.writing) return;
    for (const write of this.#waiting.splice(0)) {
      this.length -= this.#sizeOf(write);
      write.callback?.(this.#life.errored ?? errors.afterDestroy("write"));
    }
    for (const callback of this.#endCallbacks.splice(0))
      callback(this.#life.errored ?? errors.afterDestroy("end"));
  }

  get #isDue(): boolean {
    const isIdle = !this.writing && this.#waiting.length === 0 && this.#life.constructed;
    return this.ending && !this.finished && isIdle && !this.#life.isBroken;
  }

  #finishIfDue(later: boolean): void {
    if (!this.#isDue) return;
    if (this.#final === "due") this.#runFinal();
    if (this.#unreported > 0) return;
    if (later) this.#finishSoon();
    else if (this.#isDue) this.#finish();
  }

  #runFinal(): void {
    const done: Callback = (error) => {
      if (this.#final === "done") {
        this.#life.fail(error ?? errors.repeatedCallback(), false);
        return;
      }
      this.#final = "done";
      if (error) {
        for (const callback of this.#endCallbacks.splice(0)) callback(error);
        this.#life.fail(error, true);
      } else if (this.#isDue) {
        this.#stream.emit("prefinish");
        this.#finishSoon();
      }
    };
    this.#final = "running";
    if (this.#stream._final === undefined) {
      this.#stream.emit("prefinish");
      return;
    }
    // It is never reported, so that only `done` leads to `finish`.
    this.#unreported++;
    try {
      this.#stream._final(done);
    } catch (error) {
      done(error as Error);
    }
  }

  #finishSoon(): void {
    this.#unreported++;
    process.nextTick(() => {
      if (this.#isDue) this.#finish();
    });
  }

  #finish(): void {
    this.finished = true;
    for (const callback of this.#endCallbacks.splice(0)) callback(null);
    this.#stream.emit("finish");
    const other = this.#stream._readableState;
    if (this.#life.autoDestroy && (other === undefined || other.endEmitted)) this.#stream.destroy();
  }
}
