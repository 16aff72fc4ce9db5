import { randomUUID } from "node:crypto";
import { BOOT_LINE, type Message, unescapeValue } from "@solder-os/testing/greentea";
import { startsCrashReport } from "../debug/crash-report.js";
import { messageOf } from "../error.js";
import type { Connect, Connection } from "./connection.js";
import { DeviceMailbox, type Supervisor } from "./supervisor.js";
import { type CaseResult, Transcript } from "./transcript.js";

/** How a run ended. "stopped" is an image that had nothing left to wait for before its tests were done. */
export type Verdict = "passed" | "failed" | "timeout" | "crashed" | "reset" | "stopped" | "error";

export interface SessionResult {
  readonly verdict: Verdict;
  /** Empty if the cases' own results say it all. */
  readonly reason: string;
  readonly cases: readonly CaseResult[];
  readonly output: string;
  readonly durationMs: number;
}

export interface SessionOptions {
  readonly target: string;
  /** The name that the image gives in its handshake. Without one, it starts unasked. */
  readonly image?: string;
  readonly timeoutMs: number;
  readonly supervisor?: Supervisor;
  readonly onLine?: (line: string) => void;
  readonly signal?: AbortSignal;
}

interface Ending {
  readonly verdict: Verdict;
  readonly reason: string;
}

const SYNC_INTERVAL_MS = 500;
/** How long a board may be silent after a crash report's first line, and a process may linger after its tests. */
const GRACE_MS = 1000;
const FINISHED: Ending = { verdict: "passed", reason: "" };

/** The host's side of one Greentea run. */
class Session {
  readonly #options: SessionOptions;
  readonly #transcript: Transcript;
  readonly #device: DeviceMailbox;
  readonly #token = randomUUID();
  #connection: Connection | undefined;
  #phase: "syncing" | "running" | "finished";
  #grace: NodeJS.Timeout | undefined;
  /** Set from a board's crash report until its next message. A watchdog may reset the chip after a crash. */
  #crash: Ending | undefined;
  #supervision: Promise<void> | undefined;
  #supervisorProblem: string | undefined;
  #hasEnded = false;
  #end: (ending: Ending) => void = () => {};

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#phase = options.image === undefined ? "running" : "syncing";
    this.#transcript = new Transcript({
      onLine: (line) => this.#onLine(line),
      onMessage: (message) => this.#onMessage(message),
    });
    const write = (text: string): void => this.#connection?.write(text);
    this.#device = new DeviceMailbox(options.target, write, () => this.#output);
  }

  get #output(): string {
    return this.#transcript.output.replace(`${BOOT_LINE}\n`, "");
  }

  async run(connect: Connect): Promise<SessionResult> {
    const { timeoutMs, signal } = this.#options;
    signal?.throwIfAborted();
    const ended = new Promise<Ending>((resolve) => {
      this.#end = (ending) => {
        this.#hasEnded = true;
        resolve(ending);
      };
    });
    const connection = await connect({
      onConsole: (bytes) => {
        if (!this.#hasEnded) this.#transcript.write(bytes);
      },
      onDiagnostics: (text) => this.#transcript.note(text),
    });
    this.#connection = connection;
    const start = performance.now();
    const timeUp = new AbortController();
    const expired = new Promise((resolve) => timeUp.signal.addEventListener("abort", resolve));
    const expire = (): void => timeUp.abort();
    const deadline = setTimeout(expire, signal?.aborted ? 0 : timeoutMs);
    signal?.addEventListener("abort", expire);
    // What is sent before the UART is on is lost.
    const syncing = setInterval(() => this.#sendSync(), SYNC_INTERVAL_MS);
    try {
      const closed = connection.closed.then((status) => this.#endingFor(status));
      const ending = await Promise.race([ended, closed, expired.then(() => this.#timeout())]);
      this.#end(ending);
      this.#device.end();
      connection.close();
      await closed;
      await Promise.race([this.#supervision, expired]);
      signal?.throwIfAborted();
      return {
        ...this.#judge(ending),
        output: this.#output,
        durationMs: Math.round(performance.now() - start),
      };
    } finally {
      signal?.removeEventListener("abort", expire);
      clearTimeout(deadline);
      clearTimeout(this.#grace);
      clearInterval(syncing);
    }
  }

  #sendSync(): void {
    if (this.#phase === "syncing") this.#connection?.write(`{{__sync;${this.#token}}}\n`);
  }

  #endSoon(ending: Ending): void {
    clearTimeout(this.#grace);
    this.#grace = setTimeout(() => this.#end(ending), GRACE_MS);
  }

  #onLine(line: string): void {
    if (line.endsWith(BOOT_LINE)) {
      if (this.#phase === "running") this.#end(this.#crash ?? { verdict: "reset", reason: "the chip reset" });
      this.#sendSync();
      return;
    }
    this.#options.onLine?.(line);
    if (this.#connection?.isBoard && this.#phase !== "finished" && startsCrashReport(line)) {
      this.#crash = { verdict: "crashed", reason: line };
      this.#endSoon(this.#crash);
    }
  }

  #onMessage({ key, value }: Message): void {
    if (this.#phase === "finished") return;
    // It is still alive, so that was no crash.
    this.#crash = undefined;
    clearTimeout(this.#grace);
    if (this.#phase === "syncing") {
      if (key === "__sync" && value === this.#token) this.#phase = "running";
    } else if (key === "__image" && unescapeValue(value) !== this.#options.image) {
      this.#end({
        verdict: "error",
        reason: `the board was not programmed: it runs ${unescapeValue(value)}`,
      });
    } else if (key === "__host_test_name") {
      this.#supervision ??= this.#supervise();
    } else if (key === "__exit") {
      this.#phase = "finished";
      this.#endSoon(FINISHED);
    } else if (!key.startsWith("__") && key !== "end") {
      if (this.#options.supervisor) this.#device.deliver(key, unescapeValue(value));
      else this.#transcript.note(`{{${key};${value}}}\n`);
    }
  }

  async #supervise(): Promise<void> {
    if (this.#options.supervisor === undefined) return;
    this.#supervisorProblem = "the supervisor did not return in time";
    try {
      await this.#options.supervisor(this.#device);
      this.#supervisorProblem = undefined;
    } catch (error) {
      this.#supervisorProblem = `the supervisor failed: ${messageOf(error)}`;
      if (this.#phase !== "finished") this.#end({ verdict: "failed", reason: this.#supervisorProblem });
    }
  }

  #timeout(): Ending {
    if (this.#phase === "finished") return FINISHED;
    const what = this.#phase === "syncing" ? "gave no answer in" : "ran for more than";
    return { verdict: "timeout", reason: `${what} ${this.#options.timeoutMs} ms` };
  }

  #endingFor(status: number | undefined): Ending {
    // A failed case makes the image end with an error.
    if (this.#phase === "finished" && (!status || this.#hasFailedCase)) return FINISHED;
    if (status === undefined) return this.#crash ?? { verdict: "error", reason: "the serial port closed" };
    if (status !== 0) return { verdict: "crashed", reason: `stopped with status ${status}` };
    const cause = this.#phase === "syncing" ? "it declared no test" : "nothing was left that could wake it";
    return { verdict: "stopped", reason: `stopped with status 0: ${cause}` };
  }

  get #hasFailedCase(): boolean {
    return this.#transcript.cases.some(({ outcome }) => outcome === "failed");
  }

  #judge(ending: Ending): Ending & { cases: CaseResult[] } {
    const { cases, isComplete } = this.#transcript;
    if (ending !== FINISHED) {
      this.#transcript.cutShort(ending.reason);
      return { ...ending, cases };
    }
    if (!isComplete) return { verdict: "error", reason: "some results were lost on the way", cases };
    const reason = this.#supervisorProblem ?? "";
    return { verdict: this.#hasFailedCase || reason !== "" ? "failed" : "passed", reason, cases };
  }
}

/** Runs a test image to its end, whatever that is. Rejects only if it cannot be started, or for the signal. */
export function runSession(connect: Connect, options: SessionOptions): Promise<SessionResult> {
  return new Session(options).run(connect);
}
