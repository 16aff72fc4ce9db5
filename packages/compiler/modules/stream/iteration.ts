import { type Callback, errors, type Failure } from "./errors.js";
import { watch } from "./finished.js";
import type { ReadableMethods } from "./readable.js";

export type Source = Iterable<unknown> | AsyncIterable<unknown>;

export async function* chunksOf(stream: ReadableMethods): AsyncGenerator<unknown> {
  let wake: (() => void) | undefined;
  let isOver = false;
  let failure: Failure;
  stream.on("readable", () => wake?.());
  watch(stream, { writable: false }, (error) => {
    isOver = true;
    failure = error;
    wake?.();
  });
  try {
    for (;;) {
      const chunk = stream.destroyed ? null : stream.read();
      if (chunk !== null) yield chunk;
      else if (failure) throw failure;
      else if (isOver) return;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
  } finally {
    stream.destroy(stream.readableEnded ? null : errors.aborted());
  }
}

/** Makes a stream read from an iterable. */
export function feed(stream: ReadableMethods, source: Source): void {
  const isAsync = Symbol.asyncIterator in source;
  const iterator = isAsync ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  let isPulling = false;

  async function pull(): Promise<void> {
    isPulling = true;
    try {
      for (let hasRoom = true; hasRoom; ) {
        const step = iterator.next();
        const { done, value } = (isAsync ? await step : step) as IteratorResult<unknown>;
        const chunk = value instanceof Promise ? await value : value;
        if (!done && chunk === null) throw errors.nullChunk();
        hasRoom = stream.push(done ? null : chunk);
      }
      isPulling = false;
    } catch (error) {
      stream.destroy(error as Error);
    }
  }
  async function close(error: Failure, done: Callback): Promise<void> {
    let failure = error;
    try {
      await iterator.return?.();
    } catch (thrown) {
      failure = thrown as Error;
    }
    process.nextTick(() => done(failure));
  }
  stream._read = () => {
    if (!isPulling) pull();
  };
  stream._destroy = close;
}
