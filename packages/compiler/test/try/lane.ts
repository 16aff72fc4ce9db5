import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Program } from "../harness/programs.js";
import type { Settings } from "./arguments.js";

/** The time that the compiler and gcc get, as a multiple of the limit on one run. */
const BUILD_LIMIT_FACTOR = 6;

/** A thread that tries one program at a time. It is replaced when the compiler hangs or kills it. */
export class Lane {
  readonly #script: URL;
  readonly #settings: Settings;
  #worker: Worker | undefined;

  constructor(script: URL, settings: Settings) {
    this.#script = script;
    this.#settings = settings;
  }

  async attempt(program: Program): Promise<string | undefined> {
    const execArgv = ["--enable-source-maps"];
    this.#worker ??= new Worker(this.#script, { workerData: this.#settings, execArgv });
    this.#worker.postMessage(program);
    const seconds = this.#settings.limitSeconds * BUILD_LIMIT_FACTOR;
    const signal = AbortSignal.timeout(seconds * 1000);
    try {
      const [failure] = await once(this.#worker, "message", { signal });
      return failure;
    } catch (error) {
      await this.close();
      return signal.aborted ? `no result after ${seconds} s` : String((error as Error).stack);
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
