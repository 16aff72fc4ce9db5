import { StringDecoder } from "../string-decoder.js";
import { ChunkQueue } from "./chunk-queue.js";
import { errors } from "./errors.js";
import type { Lifecycle } from "./lifecycle.js";
import { asBuffer, highWaterMarkOf, type Options } from "./options.js";
import type { Pipe } from "./pipe.js";
import type { ReadableMethods } from "./readable.js";

/** The state of a readable stream. Packages look into it, so the public fields have Node's names. */
export class ReadSide {
  readonly objectMode: boolean;
  highWaterMark: number;
  flowing: boolean | null = null;
  ended = false;
  endEmitted = false;
  /** A call of `_read` has not been answered by a `push`. */
  reading = false;
  /** What is pushed now is announced later, since a caller of `read` or of the constructor is still running. */
  sync = true;
  needReadable = false;
  emittedReadable = false;
  readableListening = false;
  isPaused = false;
  pipes: Pipe[] = [];
  decoder: StringDecoder | undefined;
  readonly #stream: ReadableMethods;
  readonly #life: Lifecycle;
  readonly #queue: ChunkQueue;
  readonly #defaultEncoding: BufferEncoding;
  #willRefill = false;
  #willResume = false;

  constructor(stream: ReadableMethods, options: Options | undefined) {
    this.#stream = stream;
    this.#life = stream._lifecycle;
    this.objectMode = !!(options?.objectMode || options?.readableObjectMode);
    this.highWaterMark = highWaterMarkOf(
      options?.highWaterMark ?? options?.readableHighWaterMark,
      this.objectMode,
    );
    this.#queue = new ChunkQueue(this.objectMode);
    this.#defaultEncoding = options?.defaultEncoding ?? "utf8";
    if (options?.encoding) this.decoder = new StringDecoder(options.encoding);
  }

  get length(): number {
    return this.#queue.length;
  }

  get destroyed(): boolean {
    return this.#life.destroyed;
  }

  onConstructed(): void {
    if (this.needReadable) this.#refillSoon();
  }

  setEncoding(encoding: string): void {
    const decoder = new StringDecoder(encoding);
    this.decoder = decoder;
    let text = "";
    for (const chunk of this.#queue.takeAll()) text += decoder.write(chunk as Buffer);
    if (text !== "") this.#queue.add(text, false);
  }

  /** Says whether there is room for more. */
  push(given: unknown, encoding: BufferEncoding | undefined, atFront: boolean): boolean {
    const chunk = this.objectMode
      ? given
      : this.#converted(given, encoding ?? this.#defaultEncoding, atFront);
    if (chunk === null) {
      this.reading = false;
      this.#end();
    } else if (!this.objectMode && !(chunk as Buffer | undefined)?.length) {
      if (!atFront) this.#answer(undefined);
    } else if (atFront ? this.endEmitted : this.ended) {
      this.#life.fail(atFront ? errors.unshiftAfterEnd() : errors.pushAfterEnd(), false);
    } else if (this.#life.isBroken) {
      return false;
    } else if (atFront) {
      this.#deliver(chunk, true);
    } else {
      this.#answer(this.decoder ? this.decoder.write(chunk as Buffer) : chunk);
    }
    return !this.ended && (this.length < this.highWaterMark || this.length === 0);
  }

  read(size: number | undefined): unknown {
    if (size !== undefined && size > this.highWaterMark)
      this.highWaterMark = 2 ** (32 - Math.clz32(size - 1));
    if (size !== 0) this.emittedReadable = false;
    const isFull = this.length > 0 && this.length >= this.highWaterMark;
    if (size === 0 && this.needReadable && (isFull || this.ended)) {
      if (this.length === 0) this.#finishSoon();
      else this.announceSoon();
      return null;
    }
    if (this.ended && this.#available(size) === 0) {
      this.#finishSoon();
      return null;
    }
    const runsLow = this.length === 0 || this.length - this.#available(size) < this.highWaterMark;
    const countBefore = this.#available(size);
    const hasAsked = (this.needReadable || runsLow) && this.#ask();
    const count = hasAsked && !this.reading ? this.#available(size) : countBefore;

    const chunk = count > 0 ? this.#queue.take(count) : null;
    if (count === 0) this.needReadable = this.length <= this.highWaterMark;
    if (this.length === 0 && !this.ended) this.needReadable = true;
    if (this.ended && size !== count) this.#finishSoon();
    if (count > 0 && !this.#life.errorEmitted && !this.#life.closeEmitted) this.#emitData(chunk);
    return chunk;
  }

  flow(): void {
    while (this.flowing && this.#stream.read() !== null);
  }

  resume(): void {
    this.isPaused = false;
    if (this.flowing) return;
    this.flowing = !this.readableListening;
    if (this.#willResume) return;
    this.#willResume = true;
    process.nextTick(() => {
      if (!this.reading) this.#stream.read(0);
      this.#willResume = false;
      this.#stream.emit("resume");
      this.flow();
      if (this.flowing && !this.reading) this.#stream.read(0);
    });
  }

  /** A listener for `readable` stops the flow. */
  onReadableListener(): void {
    if (this.endEmitted || this.readableListening) return;
    this.readableListening = true;
    this.needReadable = true;
    this.flowing = false;
    this.emittedReadable = false;
    if (this.length > 0) this.announceSoon();
    else if (!this.reading) process.nextTick(() => this.#stream.read(0));
  }

  onListenerRemoved(): void {
    process.nextTick(() => {
      this.readableListening = this.#stream.listenerCount("readable") > 0;
      if (this.#willResume && !this.isPaused) this.flowing = true;
      else if (this.#stream.listenerCount("data") > 0) this.#stream.resume();
      else if (!this.readableListening) this.flowing = null;
    });
  }

  announceSoon(): void {
    this.needReadable = false;
    if (this.emittedReadable) return;
    this.emittedReadable = true;
    process.nextTick(() => this.#announce());
  }

  #announce(): void {
    if (!this.#life.isBroken && (this.length > 0 || this.ended)) {
      this.#stream.emit("readable");
      this.emittedReadable = false;
    }
    this.needReadable = !this.flowing && !this.ended && this.length <= this.highWaterMark;
    this.flow();
  }

  /** Undefined for what is no chunk. */
  #converted(chunk: unknown, encoding: BufferEncoding, atFront: boolean): unknown {
    if (typeof chunk === "string") {
      if (encoding === this.decoder?.encoding) return chunk;
      const bytes = Buffer.from(chunk, encoding);
      return atFront && this.decoder ? bytes.toString(this.decoder.encoding) : bytes;
    }
    if (chunk instanceof Uint8Array) return asBuffer(chunk);
    if (chunk === null) return null;
    if (chunk !== undefined) this.#life.fail(errors.invalidChunk(), false);
    return undefined;
  }

  #answer(chunk: unknown): void {
    this.reading = false;
    if (this.objectMode || (chunk !== undefined && chunk !== "")) this.#deliver(chunk, false);
    else this.#refillSoon();
  }

  #deliver(chunk: unknown, atFront: boolean): void {
    if (this.flowing && this.length === 0 && !this.sync && this.#stream.listenerCount("data") > 0) {
      this.#emitData(chunk);
    } else {
      this.#queue.add(chunk, atFront);
      if (this.needReadable) this.announceSoon();
    }
    this.#refillSoon();
  }

  #emitData(chunk: unknown): void {
    for (const pipe of this.pipes) pipe.awaitsDrain = false;
    this.#stream.emit("data", chunk);
  }

  #end(): void {
    if (this.ended) return;
    const rest = this.decoder?.end();
    if (rest) this.#queue.add(rest, false);
    this.ended = true;
    if (this.sync) {
      this.announceSoon();
      return;
    }
    this.needReadable = false;
    this.emittedReadable = true;
    this.#announce();
  }

  #available(size: number | undefined): number {
    if (this.length === 0 || (size !== undefined && size <= 0)) return 0;
    if (this.objectMode) return 1;
    if (size === undefined) return this.flowing ? this.#queue.firstLength : this.length;
    if (size <= this.length) return size;
    return this.ended ? this.length : 0;
  }

  /** Calls `_read` if it may, and says whether it did. */
  #ask(): boolean {
    if (this.ended || this.reading || this.#life.isBroken || !this.#life.constructed) return false;
    this.reading = true;
    this.sync = true;
    if (this.length === 0) this.needReadable = true;
    try {
      this.#stream._read(this.highWaterMark);
    } catch (error) {
      this.#life.fail(error as Error, false);
    }
    this.sync = false;
    return true;
  }

  #refillSoon(): void {
    if (this.#willRefill || !this.#life.constructed) return;
    this.#willRefill = true;
    process.nextTick(() => {
      let before = -1;
      while (this.length !== before && !this.ended && !this.reading && this.#hasRoom()) {
        before = this.length;
        this.#stream.read(0);
      }
      this.#willRefill = false;
    });
  }

  #hasRoom(): boolean {
    return this.length < this.highWaterMark || (this.flowing === true && this.length === 0);
  }

  #finishSoon(): void {
    if (this.length === 0 && !this.endEmitted) process.nextTick(() => this.#finish());
  }

  #finish(): void {
    const stream = this.#stream;
    if (this.#life.errored || this.#life.closeEmitted || this.endEmitted || this.length > 0) return;
    this.endEmitted = true;
    stream.emit("end");
    const other = stream._writableState;
    if (other?.isOpen && stream.allowHalfOpen === false) process.nextTick(() => other.endIfOpen());
    else if (this.#life.autoDestroy && (other === undefined || other.finished)) stream.destroy();
  }
}
