import type { Failure } from "./errors.js";
import { watch } from "./finished.js";
import type { Source } from "./iteration.js";
import { Readable, type ReadableMethods } from "./readable.js";
import { StreamMethods } from "./stream.js";
import type { WritableMethods } from "./writable.js";

export type Stage = StreamMethods | Source | ((source?: ReadableMethods) => unknown);
export type Outcome = (error: Failure, value?: unknown) => void;

export function runPipeline(stages: Stage[], callback: Outcome): unknown {
  const streams: StreamMethods[] = [];
  let running = 0;
  let failure: Failure;
  let result: unknown;

  function onDone(error?: Failure): void {
    const isCause = !failure || (failure as { code?: string }).code === "ERR_STREAM_PREMATURE_CLOSE";
    if (error && isCause) failure = error;
    if (error) for (const stream of streams) stream.destroy(failure);
    if (--running === 0) process.nextTick(() => callback(failure, result));
  }

  let previous: ReadableMethods | undefined;
  for (const [position, stage] of stages.entries()) {
    const isLast = position === stages.length - 1;
    const made = typeof stage === "function" ? stage(previous) : stage;
    running++;
    if (isLast && made instanceof Promise) {
      made.then((value) => {
        result = value;
        onDone();
      }, onDone);
      break;
    }
    const stream = made instanceof StreamMethods ? made : Readable.from(made as Source);
    streams.push(stream);
    watch(stream, { readable: !isLast, writable: position > 0 }, onDone);
    if (typeof stage !== "function") previous?.pipe(stream as WritableMethods);
    previous = stream as ReadableMethods;
  }
  return streams.at(-1);
}

export function stagesIn(args: unknown[]): Stage[] {
  return (args.length === 1 && Array.isArray(args[0]) ? args[0] : args) as Stage[];
}

export function pipeline(...args: unknown[]): unknown {
  return runPipeline(stagesIn(args.slice(0, -1)), args.at(-1) as Outcome);
}
