import type { ByteStream, WaitOptions } from "@solder-os/hal";
import { EventsError } from "../error.js";
import { WaitList } from "../wait-list.js";

/** A stream of Node's or the web's, whose calls cannot be given up. */
export interface ForeignStream {
  /** Gives undefined at the end. */
  next(): Promise<Uint8Array | undefined>;
  write(bytes: Uint8Array): Promise<void>;
  shutdown(): void;
  close(): void;
}

interface Call<Result> {
  readonly result: Promise<Result>;
  isSettled: boolean;
}

/** Gives such a stream timeouts and signals. A chunk that comes too late is kept for the next read. */
export class AdaptedStream implements ByteStream {
  readonly #stream: ForeignStream;
  readonly #waits = new WaitList("the stream", undefined);
  #unread: Uint8Array = new Uint8Array(0);
  #next: Call<Uint8Array | undefined> | undefined;
  #isClosed = false;

  constructor(stream: ForeignStream) {
    this.#stream = stream;
  }

  async read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    if (this.#isClosed) throw this.#waits.closedError();
    if (this.#unread.length === 0) {
      this.#next ??= this.#watch(this.#nextBytes());
      const chunk = await this.#settle(this.#next, options);
      this.#next = undefined;
      if (chunk === undefined) return 0;
      this.#unread = chunk;
    }
    const count = Math.min(buffer.length, this.#unread.length);
    buffer.set(this.#unread.subarray(0, count));
    this.#unread = this.#unread.subarray(count);
    return count;
  }

  async write(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    options?.signal?.throwIfAborted();
    if (this.#isClosed) throw this.#waits.closedError();
    // The other side may keep the array.
    await this.#settle(this.#watch(this.#stream.write(Uint8Array.from(bytes))), options);
  }

  shutdown(): void {
    this.#stream.shutdown();
  }

  close(): void {
    this.#isClosed = true;
    this.#waits.close();
    this.#stream.close();
  }

  async #nextBytes(): Promise<Uint8Array | undefined> {
    for (;;) {
      const chunk = await this.#stream.next();
      if (chunk !== undefined && !ArrayBuffer.isView(chunk))
        throw new EventsError("INVALID_ARGUMENT", `the stream must carry bytes, but gave a ${typeof chunk}`);
      if (chunk?.length !== 0) return chunk;
    }
  }

  /** Once for a call, however many waits give up on it, since a promise keeps each listener until it settles. */
  #watch<Result>(result: Promise<Result>): Call<Result> {
    const call = { result, isSettled: false };
    const wake = (): void => {
      call.isSettled = true;
      this.#waits.retryAll();
    };
    result.then(wake, wake);
    return call;
  }

  async #settle<Result>(call: Call<Result>, options: WaitOptions | undefined): Promise<Result> {
    await this.#waits.until(() => call.isSettled, options);
    return call.result;
  }
}
