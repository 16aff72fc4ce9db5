import type { ByteStream } from "@solder-os/hal";
import { readSome } from "./streams/buffered.js";
import { AdaptedStream } from "./streams/foreign.js";

/** As a port of Web Serial has them. */
export interface WebStreams {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
}

const CHUNK_BYTES = 16_384;

/** Closing `writable` shuts the stream down. Aborting it, or cancelling `readable`, closes the stream. */
export function toWebStreams(stream: ByteStream): WebStreams {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const stopper = new AbortController();
  const options = { signal: stopper.signal };
  function close(reason: unknown): void {
    stopper.abort(reason);
    stream.close?.();
  }
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const count = await readSome(stream, buffer, options);
    if (count === 0) controller.close();
    else controller.enqueue(buffer.slice(0, count));
  }
  return {
    readable: new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 }),
    writable: new WritableStream({
      write: (chunk) => stream.write(chunk, options),
      close: () => stream.shutdown?.(),
      abort: close,
    }),
  };
}

/** It locks both streams. */
export function fromWebStreams({ readable, writable }: WebStreams): Required<ByteStream> {
  const reader = readable.getReader();
  const writer = writable.getWriter();
  // These fail only for a stream that has ended or failed already.
  const ignore = (): void => {};
  return new AdaptedStream({
    next: async () => (await reader.read()).value,
    write: (bytes) => writer.write(bytes),
    shutdown: () => void writer.close().catch(ignore),
    close() {
      reader.cancel().catch(ignore);
      writer.close().catch(ignore);
    },
  });
}
