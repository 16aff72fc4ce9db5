import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CompileError } from "@solder-os/compiler";
import { messageOf } from "../error.js";
import { stampOf } from "../file-stamp.js";
import type { OnInput } from "../targets/discovery.js";
import { printable } from "../text-layout.js";

/** Polling also sees a file that an editor replaces, one that does not exist yet, and one on a shared drive. */
const POLL_MS = 100;

/** Files as they were just before a build read them, so that a change during the build counts. */
class Inputs {
  readonly #stamps = new Map<string, string>();

  add(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
  }

  /** What mends a failed build may be a new file, which shows only in its folder. */
  addFolders(): void {
    for (const [file, stamp] of [...this.#stamps]) if (stamp !== "missing") this.add(dirname(file));
  }

  async untilChanged(signal: AbortSignal): Promise<void> {
    const hasChanged = (): boolean => [...this.#stamps].some(([file, stamp]) => stampOf(file) !== stamp);
    while (!signal.aborted && !hasChanged()) await sleep(POLL_MS);
    // An editor may save in several steps.
    if (!signal.aborted) await sleep(POLL_MS);
  }
}

function report(error: unknown): void {
  const text = error instanceof CompileError ? error.message : `error: ${messageOf(error)}`;
  process.stderr.write(`${printable(text)}\n`);
}

/** Builds and uses the result, and after each change stops that use and starts over, until `signal` aborts. */
export async function watch<T>(
  build: (onInput: OnInput) => Promise<T>,
  use: (built: T, signal: AbortSignal) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const inputs = new Inputs();
    const round = new AbortController();
    const announce = (): void => {
      if (!round.signal.aborted) process.stderr.write("Waiting for a change. Press Ctrl-C to stop.\n");
    };
    let using: Promise<void> | undefined;
    try {
      const built = await build((file) => inputs.add(file));
      using = use(built, round.signal)
        .catch((error) => {
          if (!round.signal.aborted) report(error);
        })
        .then(announce);
    } catch (error) {
      if (signal.aborted) return;
      inputs.addFolders();
      report(error);
      announce();
    }
    await inputs.untilChanged(signal);
    round.abort();
    await using;
  }
}
