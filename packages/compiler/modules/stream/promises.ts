import { type Sides, watch } from "./finished.js";
import { runPipeline, stagesIn } from "./pipeline.js";
import type { StreamMethods } from "./stream.js";

export function finished(stream: StreamMethods, sides: Sides = {}): Promise<void> {
  return new Promise((resolve, reject) =>
    watch(stream, sides, (error) => (error ? reject(error) : resolve())),
  );
}

export function pipeline(...args: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) =>
    runPipeline(stagesIn(args), (error, value) => (error ? reject(error) : resolve(value))),
  );
}

export default { finished, pipeline };
