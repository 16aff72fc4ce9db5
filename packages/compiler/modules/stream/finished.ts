import { type Callback, errors } from "./errors.js";
import type { StreamMethods } from "./stream.js";

export interface Sides {
  readable?: boolean;
  writable?: boolean;
}

/** Calls back once the stream is done or has failed. What it returns takes its listeners off. */
export function watch(stream: StreamMethods, sides: Sides, callback: Callback): () => void {
  const life = stream._lifecycle;
  const reads = sides.readable === false ? undefined : stream._readableState;
  const writes = sides.writable === false ? undefined : stream._writableState;
  const watchesAll = reads === stream._readableState && writes === stream._writableState;
  const willClose = watchesAll && life.autoDestroy && life.emitClose;
  const isDone = (): boolean => (reads?.endEmitted ?? true) && (writes?.finished ?? true);
  let isSettled = false;

  const settle: Callback = (error) => {
    if (isSettled) return;
    isSettled = true;
    callback(error);
  };
  const onClose = (): void => settle(life.errored ?? (isDone() ? undefined : errors.prematureClose()));
  const onSideDone = (): void => {
    if (isDone() && (!willClose || life.destroyed)) settle();
  };

  stream.on("end", onSideDone).on("finish", onSideDone).on("error", settle).on("close", onClose);
  if (life.closed || (!willClose && (life.errorEmitted || isDone()))) process.nextTick(onClose);
  return () => {
    isSettled = true;
    stream.off("end", onSideDone).off("finish", onSideDone).off("error", settle).off("close", onClose);
  };
}

export function finished(stream: StreamMethods, second: Sides | Callback, callback?: Callback): () => void {
  return typeof second === "function"
    ? watch(stream, {}, second)
    : watch(stream, second ?? {}, callback as Callback);
}
