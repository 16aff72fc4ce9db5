import type { WaitOptions } from "@solder-os/hal";
import { EventsError } from "../error.js";
import { checkWait } from "../wait-list.js";
import type { BufferedStream } from "./buffered.js";

/**
 * Waits until any of the streams can be read with no wait, and resolves with those that can. That includes one that has
 * ended or failed, which its `read` then tells. At the timeout it resolves with none. It takes no byte.
 */
export async function poll<Stream extends BufferedStream>(
  streams: readonly Stream[],
  options?: WaitOptions,
): Promise<Stream[]> {
  checkWait(options);
  if (streams.length === 0) throw new EventsError("INVALID_ARGUMENT", "poll needs at least one stream");
  const signal = options?.signal;
  const others = new AbortController();
  const stop = (): void => others.abort();
  const failed: Stream[] = [];

  async function watch(stream: Stream): Promise<void> {
    try {
      await stream.waitForData({ signal: others.signal, timeout: options?.timeout ?? Infinity });
    } catch (error) {
      const code = (error as { code?: unknown } | undefined)?.code;
      // A socket's wait that runs out of time is WOULD_BLOCK.
      const isGivenUp = error === others.signal.reason || code === "TIMEOUT" || code === "WOULD_BLOCK";
      if (!isGivenUp) failed.push(stream);
    }
    stop();
  }

  signal?.addEventListener("abort", stop);
  // Every read must have ended before the caller may start another.
  await Promise.all(streams.map(watch));
  signal?.removeEventListener("abort", stop);
  signal?.throwIfAborted();
  return streams.filter((stream) => stream.readable || failed.includes(stream));
}
