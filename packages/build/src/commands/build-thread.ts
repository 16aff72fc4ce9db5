import { on } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { CompileError, type Diagnostic } from "@solder-os/compiler";
import type { App, BuildOptions } from "../build.js";
import { installationFolder } from "../installation.js";

/** Most of what the analysis allocates is soon garbage. With Node's default, collecting takes a tenth longer in all. */
const YOUNG_GENERATION_MB = 384;

type Message =
  | { listener: keyof BuildOptions; args: unknown[] }
  | { app: App }
  | { failure: { message: string; diagnostics?: Diagnostic[] } };

/** Runs builds, one at a time, in a thread that stays warm. Only a new thread can be given a larger heap. */
export class BuildThread {
  /** Is 0 while the thread waits for a listener. */
  readonly #isHeard = new Int32Array(new SharedArrayBuffer(4));
  #worker: Worker | undefined;

  async build(all: BuildOptions): Promise<App> {
    const entries = Object.entries(all);
    const options = Object.fromEntries(entries.filter(([, value]) => typeof value !== "function"));
    const listeners = entries.filter(([, value]) => typeof value === "function").map(([name]) => name);
    const worker = this.#worker ?? this.#start();
    worker.postMessage({ options, listeners });
    for await (const [message] of on(worker, "message") as AsyncIterable<[Message]>) {
      if ("app" in message) return message.app;
      if ("failure" in message) {
        const { diagnostics, message: text } = message.failure;
        throw diagnostics ? new CompileError(diagnostics) : new Error(text);
      }
      (all[message.listener] as (...args: unknown[]) => void)(...message.args);
      Atomics.store(this.#isHeard, 0, 1);
      Atomics.notify(this.#isHeard, 0);
    }
    throw new Error("the build's thread has ended");
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    this.#worker = new Worker(join(installationFolder, "bin", "build-thread.js"), {
      workerData: this.#isHeard,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    // After a failure such as a full heap, the next build gets another.
    return this.#worker.on("error", () => {
      this.#worker = undefined;
    });
  }
}
