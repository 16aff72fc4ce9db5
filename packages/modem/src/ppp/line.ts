import { ByteRing } from "@solder-os/drivers";
import type { SerialStream } from "../stream.js";

export interface LineListener {
  onBytes(bytes: Uint8Array, count: number): void;
  /** Some of the output has gone. */
  onRoom(): void;
  onEnd(reason: string): void;
}

/** The longest frame with every byte escaped, and room beside it for control packets. */
const OUTPUT_BYTES = 3328;
const CHUNK_BYTES = 128;

/** Moves bytes to and from a stream. It never calls the listener from within one of its own methods. */
export class Line {
  readonly output = new ByteRing(OUTPUT_BYTES);
  readonly #stream: SerialStream;
  readonly #listener: LineListener;
  readonly #closing = new AbortController();
  /** Views of one chunk, each half as long as the last: `tryWrite` takes a whole array, and a new view allocates. */
  readonly #views: Uint8Array[] = [];
  #writes = new AbortController();
  #isListening = false;
  #isWriting = false;

  constructor(stream: SerialStream, listener: LineListener) {
    this.#stream = stream;
    this.#listener = listener;
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let length = CHUNK_BYTES; length > 0; length >>= 1) this.#views.push(chunk.subarray(0, length));
  }

  get isClosed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Reads until the stream ends or the line is closed. */
  listen(): void {
    if (!this.#isListening && !this.isClosed) void this.#read();
  }

  flush(): void {
    if (this.#isWriting) return;
    if (this.#stream.tryWrite !== undefined) this.#writeAtOnce();
    if (this.output.size > 0) void this.#write();
  }

  /** Drops the output that has not gone. */
  discard(): void {
    this.output.dropMany(this.output.size);
    this.#writes.abort();
    this.#writes = new AbortController();
  }

  close(): void {
    this.#closing.abort();
    this.discard();
  }

  #writeAtOnce(): void {
    const { output } = this;
    try {
      for (const view of this.#views) {
        while (view.length <= output.size) {
          for (let index = 0; index < view.length; index++) view[index] = output.at(index);
          const count = this.#stream.tryWrite?.(view) ?? 0;
          output.dropMany(count);
          if (count < view.length) return;
        }
      }
    } catch {
      // `write` meets the same fault, and reports it outside the caller's call.
    }
  }

  async #write(): Promise<void> {
    this.#isWriting = true;
    await Promise.resolve();
    while (this.output.size > 0) {
      const { signal } = this.#writes;
      const bytes = this.output.front();
      const isWritten = await this.#writePiece(bytes, signal);
      if (signal.aborted) continue;
      if (isWritten) {
        this.output.dropMany(bytes.length);
        this.#listener.onRoom();
      } else {
        this.discard();
        this.#listener.onEnd("the serial stream cannot be written");
      }
    }
    this.#isWriting = false;
  }

  async #writePiece(bytes: Uint8Array, signal: AbortSignal): Promise<boolean> {
    try {
      await this.#stream.write(bytes, { signal });
      return true;
    } catch {
      return false;
    }
  }

  async #read(): Promise<void> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    const options = { signal: this.#closing.signal };
    this.#isListening = true;
    await Promise.resolve();
    for (;;) {
      let count = 0;
      try {
        count = this.#stream.tryRead?.(buffer) || (await this.#stream.read(buffer, options));
      } catch {
        // A `Serial` rejects at a hang-up.
      }
      if (count === 0 || this.isClosed) break;
      this.#listener.onBytes(buffer, count);
      if (this.isClosed) break;
    }
    this.#isListening = false;
    if (!this.isClosed) this.#listener.onEnd("the serial stream has hung up");
  }
}
