import type { ByteStream, Clock, WaitOptions } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { checkCount } from "../arguments.js";
import { EventsError } from "../error.js";
import { type ClockOptions, checkWait } from "../wait-list.js";

export interface BufferedStreamOptions extends ClockOptions {
  /** How many bytes it asks the stream for at once. It holds more only while a call needs that. Defaults to 128. */
  readonly bufferSize?: number;
  /** In bytes, with its end. Defaults to 1024. */
  readonly maximumLineLength?: number;
  /** Defaults to "\n". A terminal sends "\r" for Enter. Either also serves where lines end in both. */
  readonly lineEnd?: "\n" | "\r";
  /** Leaves a byte-order mark at the start of a line, for a protocol in which that is an error. */
  readonly keepsBom?: boolean;
}

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Reads what has come, and gives 0 at the end, however the stream tells of that. */
export async function readSome(
  stream: ByteStream,
  buffer: Uint8Array,
  options?: WaitOptions,
): Promise<number> {
  try {
    return await stream.read(buffer, options);
  } catch (error) {
    if ((error as { code?: unknown } | undefined)?.code === "HUNG_UP") return 0;
    throw error;
  }
}

/**
 * Lines and exact reads on any byte stream. One timeout covers all of a call, and a call that times out or is aborted
 * has taken nothing. One read may be pending.
 */
export class BufferedStream implements ByteStream {
  readonly #stream: ByteStream;
  readonly #clock: Clock;
  readonly #maximumLineLength: number;
  readonly #lineEnd: number;
  readonly #bufferSize: number;
  readonly #keepsBom: boolean;
  #bytes: Uint8Array;
  #start = 0;
  #end = 0;
  #hasEnded = false;
  #isReading = false;
  #isInLongLine = false;
  #hadCrlf = false;

  constructor(stream: ByteStream, options?: BufferedStreamOptions) {
    this.#stream = stream;
    this.#clock = options?.clock ?? standardClock;
    this.#maximumLineLength = checkCount("maximumLineLength", options?.maximumLineLength ?? 1024, 1);
    this.#bufferSize = checkCount("bufferSize", options?.bufferSize ?? 128, 1);
    this.#bytes = new Uint8Array(this.#bufferSize);
    this.#keepsBom = options?.keepsBom === true;
    this.#lineEnd = options?.lineEnd === "\r" ? CARRIAGE_RETURN : LINE_FEED;
  }

  /** How many bytes it holds, which can be read with no wait. */
  get available(): number {
    return this.#end - this.#start;
  }

  /** Whether it holds a byte, or has met the stream's end. */
  get readable(): boolean {
    return this.#end > this.#start || this.#hasEnded;
  }

  /** Waits until it is `readable`, and takes nothing. */
  waitForData(options?: WaitOptions): Promise<void> {
    return this.#fillUntil(() => this.readable, 0, options);
  }

  /** Waits for at least one byte, and resolves with the count, which is 0 at the end. */
  async read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    await this.waitForData(options);
    const count = Math.min(buffer.length, this.available);
    buffer.set(this.#take(count));
    return count;
  }

  /** Rejects with CLOSED if the stream ends first. It allocates `count` bytes, so bound one that a peer has chosen. */
  async readExactly(count: number, options?: WaitOptions): Promise<Uint8Array> {
    checkCount("count", count, 0);
    await this.#fillUntil(() => this.available >= count, count, options);
    if (this.available >= count) return this.#take(count).slice();
    throw new EventsError("CLOSED", `the stream ended after ${this.available} of ${count} bytes`);
  }

  /**
   * Resolves with a line of UTF-8 without its end, or with undefined once the stream has ended. The last needs no end.
   * A line that is too long rejects with OVERFLOW, and the next call gives the line after it.
   */
  async readLine(options?: WaitOptions): Promise<string | undefined> {
    await this.#fillUntil(() => this.#holdsLine(), 0, options);
    const length = this.#lengthOfLine();
    if (length === 0 ? this.available >= this.#maximumLineLength : length > this.#maximumLineLength) {
      this.#isInLongLine = true;
      throw new EventsError("OVERFLOW", `a line has more than ${this.#maximumLineLength} bytes`);
    }
    const line = this.#take(length || this.available);
    const start = this.#lineEnd === CARRIAGE_RETURN && line[0] === LINE_FEED ? 1 : 0;
    if (length === 0 && line.length === start) return undefined;
    let end = length === 0 ? line.length : length - 1;
    const hasReturn = end > start && line[end - 1] === CARRIAGE_RETURN;
    this.#hadCrlf = hasReturn && length > 0;
    if (hasReturn) end--;
    return new TextDecoder("utf-8", { ignoreBOM: this.#keepsBom }).decode(line.subarray(start, end));
  }

  /** For protocols that allow no other end. It is false where lines end at a CR. */
  get lastLineHadCrlf(): boolean {
    return this.#hadCrlf;
  }

  /** Yields each line until the stream ends. */
  async *lines(): AsyncGenerator<string, void> {
    for (let line = await this.readLine(); line !== undefined; line = await this.readLine()) yield line;
  }

  /** Text is written as UTF-8. Nothing is buffered in this direction. */
  write(data: Uint8Array | string, options?: WaitOptions): Promise<void> {
    return this.#stream.write(typeof data === "string" ? new TextEncoder().encode(data) : data, options);
  }

  shutdown(): void {
    this.#stream.shutdown?.();
  }

  /** Closes the stream. */
  close(): void {
    this.#stream.close?.();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #take(count: number): Uint8Array {
    this.#isInLongLine = false;
    this.#start += count;
    return this.#bytes.subarray(this.#start - count, this.#start);
  }

  /** With its end, or 0 if that has not come. */
  #lengthOfLine(): number {
    for (let index = this.#start; index < this.#end; index++) {
      if (this.#bytes[index] === this.#lineEnd) return index + 1 - this.#start;
    }
    return 0;
  }

  /** Whether `readLine` can end. It first drops what it holds of a line that was too long. */
  #holdsLine(): boolean {
    if (this.#isInLongLine) {
      const length = this.#lengthOfLine();
      this.#start += length || this.available;
      this.#isInLongLine = length === 0;
    }
    return this.#lengthOfLine() > 0 || this.available >= this.#maximumLineLength;
  }

  /** Reads until `isEnough` or the end, into a buffer of at least `capacity` bytes. */
  async #fillUntil(
    isEnough: () => boolean,
    capacity: number,
    options: WaitOptions | undefined,
  ): Promise<void> {
    const timeoutUs = checkWait(options);
    if (this.#isReading) throw new EventsError("BUSY", "another read of the stream is pending");
    const startUs = timeoutUs === undefined ? 0 : this.#clock.nowUs();
    this.#isReading = true;
    try {
      let timeout = options?.timeout;
      for (let isFirst = true; !isEnough() && !this.#hasEnded; isFirst = false) {
        // Any other read is bounded by its length.
        if (timeout === 0 && this.#isInLongLine && capacity === 0 && !isFirst)
          throw new EventsError("TIMEOUT", `gave up on the end of a long line after ${options?.timeout} ms`);
        const count = await readSome(this.#stream, this.#makeRoom(capacity), {
          signal: options?.signal,
          timeout,
        });
        this.#end += count;
        this.#hasEnded = count === 0;
        if (timeoutUs !== undefined)
          timeout = Math.max(0, Math.ceil((startUs + timeoutUs - this.#clock.nowUs()) / 1000));
      }
    } finally {
      this.#isReading = false;
    }
  }

  /** Gives the free part of the buffer, which is not empty. */
  #makeRoom(capacity: number): Uint8Array {
    const held = this.#bytes.subarray(this.#start, this.#end);
    const size = this.#bytes.length;
    const kept = held.length === size ? 2 * size : size;
    const needed = Math.max(capacity, held.length === 0 ? this.#bufferSize : kept);
    if (needed !== size) {
      this.#bytes = new Uint8Array(needed);
      this.#bytes.set(held);
    } else if (this.#start > 0) this.#bytes.set(held);
    this.#start = 0;
    this.#end = held.length;
    return this.#bytes.subarray(held.length);
  }
}
