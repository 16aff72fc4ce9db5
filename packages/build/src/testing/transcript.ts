import { StringDecoder } from "node:string_decoder";
import type { TestResult } from "@solder-os/testing";
import { findMessage, type Message, unescapeValue } from "@solder-os/testing/greentea";

export interface CaseResult extends TestResult {
  readonly durationMs: number;
}

/** A test that floods its console loses the start of its output. */
const MAX_OUTPUT = 1 << 20;
const MAX_LINE = 1 << 16;

export interface TranscriptListener {
  /** A line of the test's own, with no line ending. */
  onLine(line: string): void;
  onMessage(message: Message): void;
}

/** Splits a device's console into Greentea's messages and other output, and keeps the cases' results. */
export class Transcript {
  readonly cases: CaseResult[] = [];
  readonly #listener: TranscriptListener;
  readonly #decoder = new StringDecoder("utf8");
  readonly #declared: string[] = [];
  #partialLine = "";
  #output = "";
  /** A file whose cases failed ends by throwing, only to set its status. */
  #hasEndedInFailure = false;
  #running: { name: string; message: string; since: number } | undefined;

  constructor(listener: TranscriptListener) {
    this.#listener = listener;
  }

  /** All that was not a message. */
  get output(): string {
    return this.#output + this.#partialLine;
  }

  /** Whether every case that was declared has a result. A serial line can lose some. */
  get isComplete(): boolean {
    return this.cases.length > 0 && this.cases.length === this.#declared.length;
  }

  write(bytes: Uint8Array): void {
    const lines = (this.#partialLine + this.#decoder.write(bytes)).split("\n");
    this.#partialLine = (lines.pop() ?? "").slice(-MAX_LINE);
    for (const line of lines) this.#take(line.replace(/\r$/, ""));
  }

  /** Adds text that did not come from the console, and so holds no messages. */
  note(text: string): void {
    if (this.#hasEndedInFailure) return;
    this.#output = (this.#output + text).slice(-MAX_OUTPUT);
  }

  /** Fails the case that was running, and gives those after it as skipped. */
  cutShort(reason: string): void {
    if (this.#running) this.#finish(this.#running.name, "failed", reason);
    for (const name of this.#declared.slice(this.cases.length)) this.#finish(name, "skipped", "not reached");
  }

  #take(line: string): void {
    const message = findMessage(line);
    const text = message ? line.replace(`{{${message.key};${message.value}}}`, "") : line;
    if (message === undefined || text !== "") {
      this.note(`${text}\n`);
      this.#listener.onLine(text);
    }
    if (message === undefined) return;
    this.#record(message);
    this.#listener.onMessage(message);
  }

  #record({ key, value }: Message): void {
    if (key === "__testcase_name") {
      this.#declared.push(unescapeValue(value));
    } else if (key === "__testcase_start") {
      this.#running = { name: unescapeValue(value), message: "", since: performance.now() };
    } else if (key === "__notify_prn" && this.#running) {
      this.#running.message = unescapeValue(value);
    } else if (key === "__exit") {
      this.#hasEndedInFailure = this.cases.some(({ outcome }) => outcome === "failed");
    } else if (key === "__testcase_finish") {
      const [name, passes, failures] = value.split(";");
      const unlessFailed = passes === "0" ? "skipped" : "passed";
      this.#finish(
        unescapeValue(name),
        failures === "0" ? unlessFailed : "failed",
        this.#running?.message ?? "",
      );
    }
  }

  #finish(name: string, outcome: TestResult["outcome"], message: string): void {
    const durationMs = this.#running ? Math.round(performance.now() - this.#running.since) : 0;
    this.cases.push({ name, outcome, message, durationMs });
    this.#running = undefined;
  }
}
