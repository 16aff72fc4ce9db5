import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { CompileError, type Diagnostic, formatDiagnostic } from "@solder-os/compiler";
import { messageOf } from "../error.js";
import type { OnInput } from "../targets/discovery.js";

export interface CheckRequest {
  readonly entry: string;
  readonly target: string;
  readonly cacheFolder: string | undefined;
}

export interface CheckAnswer {
  readonly mistakes: readonly Diagnostic[];
  readonly inputs: readonly string[];
}

export interface CheckOptions extends CheckRequest {
  readonly areErrors: boolean;
  readonly onWarning: (warning: string) => void;
  readonly onInput: OnInput;
}

const MOST_SHOWN = 10;

/** It stays warm for the next build, and does not keep the process alive. */
let idleThread: Worker | undefined;

async function ask(request: CheckRequest): Promise<CheckAnswer> {
  const thread =
    idleThread ?? new Worker(createRequire(import.meta.url).resolve("#mistakes-thread"), { execArgv: [] });
  idleThread = undefined;
  thread.ref();
  thread.postMessage(request);
  const [answer] = await once(thread, "message");
  thread.unref();
  // Builds that run at the same time each start one, and one is enough to keep.
  if (idleThread === undefined) idleThread = thread;
  else void thread.terminate();
  return answer;
}

/** Looks for an app's mistakes in another thread, while the build goes on. */
export class Check {
  readonly #options: CheckOptions;
  readonly #answer: Promise<CheckAnswer>;

  constructor(options: CheckOptions) {
    const { entry, target, cacheFolder } = options;
    this.#options = options;
    this.#answer = ask({ entry, target, cacheFolder }).catch((error) => {
      options.onWarning(`the app could not be checked for mistakes: ${messageOf(error)}`);
      return { mistakes: [], inputs: [] };
    });
  }

  /** Warns of the mistakes, or throws them. Of the compiler's, it leaves out those on a line that has one already. */
  async report(ofCompiler: readonly Diagnostic[] = []): Promise<void> {
    const { areErrors, onWarning, onInput } = this.#options;
    const { mistakes, inputs } = await this.#answer;
    for (const file of inputs) onInput(file);
    const lineOf = ({ location }: Diagnostic): string => `${location?.file}:${location?.line}`;
    const lines = new Set(mistakes.map(lineOf));
    const all = [...mistakes, ...ofCompiler.filter((each) => !lines.has(lineOf(each)))];
    const shown = all.slice(0, MOST_SHOWN);
    if (areErrors && all.length > 0) {
      const reason = `the app has ${all.length} ${all.length === 1 ? "mistake" : "mistakes"}`;
      const hint = 'To build it anyway, add --no-check, or set "target.mistakes" to "warn" in solder.json.';
      throw new CompileError([...shown, { location: undefined, reason, hint }]);
    }
    for (const mistake of shown) onWarning(formatDiagnostic(mistake));
    if (all.length > shown.length) onWarning(`${all.length - shown.length} more mistakes are not shown.`);
  }
}
