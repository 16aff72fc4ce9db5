import type { WaitOptions } from "@solder-os/events";
import { checkInteger } from "../arguments.js";
import { DriverError } from "../error.js";
import type { Serial } from "../serial/serial.js";
import { Turns } from "../turns.js";
import { checkTimeout, type DriverOptions, Waiter } from "../waiter.js";
import { Exchange } from "./exchange.js";
import { CARRIAGE_RETURN, LineSplitter } from "./line-splitter.js";
import { type AtEscapes, type AtValue, formatAtCommand } from "./values.js";

export interface AtParserOptions extends DriverOptions {
  /** For a command that gives none, in milliseconds from when its turn comes. Defaults to 8000. */
  readonly timeout?: number;
  /** Defaults to "hex". It must be what the modem uses, or a quote in a value could end the string. */
  readonly escapes?: AtEscapes;
  /** In bytes, from 16 to 65536. Defaults to 512. */
  readonly maximumLineLength?: number;
}

interface Listener {
  readonly prefix: string;
  readonly handler: (line: string) => void;
}

/** How long a command waits for the late result of one that was given up, so as not to take it for its own. */
const LATE_RESULT_MS = 500;
const CHUNK_SIZE = 64;

/** Sends AT commands one at a time. It reads the stream, and so keeps the program running, until it is closed. */
export class AtParser {
  readonly #stream: Pick<Serial, "read" | "write">;
  readonly #timeout: number;
  readonly #escapes: AtEscapes;
  readonly #turns: Turns;
  readonly #reply: Waiter;
  readonly #closing = new AbortController();
  #listeners: Listener[] = [];
  /** It outlives a command that is given up, to take the late reply. */
  #exchange: Exchange | undefined;
  #stopped = false;
  #stopReason: unknown;

  constructor(stream: Pick<Serial, "read" | "write">, options?: AtParserOptions) {
    const lineLength = checkInteger("maximumLineLength", options?.maximumLineLength ?? 512, 16, 65_536);
    this.#stream = stream;
    this.#timeout = options?.timeout ?? 8000;
    this.#escapes = options?.escapes ?? "hex";
    checkTimeout(this.#timeout);
    if (this.#escapes !== "hex" && this.#escapes !== "backslash") {
      throw new DriverError(
        "INVALID_ARGUMENT",
        `escapes must be "hex" or "backslash", but got ${this.#escapes}`,
      );
    }
    this.#turns = new Turns("send an AT command", options);
    this.#reply = new Waiter("the AT command", options);
    void this.#listen(new LineSplitter(lineLength, (line, isWhole) => this.#route(line, isWhole)));
  }

  /**
   * Sends the command and its values, as in `send("AT+CPIN=", [pin])`, and resolves with the lines before "OK".
   * Only values are escaped, so users' text belongs there. The timeout starts when the command's turn comes.
   */
  async send(command: string, values: readonly AtValue[] = [], options?: WaitOptions): Promise<string[]> {
    const line = formatAtCommand(command, values, this.#escapes);
    const signal = options?.signal;
    const timeout = options?.timeout ?? this.#timeout;
    checkTimeout(timeout);
    await this.#turns.take({ signal });
    try {
      await this.#awaitLateResult(signal);
      return await this.#converse(line, { signal, timeout });
    } finally {
      this.#turns.release();
    }
  }

  /**
   * Calls the handler for each line that starts with the prefix, unless it answers the pending command. Returns a
   * function that stops that. Other lines that come between commands are dropped.
   */
  onUnsolicited(prefix: string, handler: (line: string) => void): () => void {
    if (typeof prefix !== "string" || prefix === "" || typeof handler !== "function") {
      throw new DriverError(
        "INVALID_ARGUMENT",
        "onUnsolicited needs a prefix that is not empty, and a function",
      );
    }
    const listener = { prefix, handler };
    this.#listeners.push(listener);
    return () => {
      this.#listeners = this.#listeners.filter((each) => each !== listener);
    };
  }

  /** Rejects every pending command. The stream stays open. */
  close(): void {
    this.#stop(new DriverError("CLOSED", "the AT parser is closed"));
    this.#turns.close();
    this.#closing.abort();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async #awaitLateResult(signal: AbortSignal | undefined): Promise<void> {
    const earlier = this.#exchange;
    if (earlier === undefined || this.#stopped) return;
    try {
      await this.#reply.until(() => earlier.finished, { signal, timeout: LATE_RESULT_MS });
    } catch (error) {
      if (!(error instanceof DriverError && error.code === "TIMEOUT")) throw error;
    }
  }

  async #converse(line: number[], options: WaitOptions): Promise<string[]> {
    options.signal?.throwIfAborted();
    if (this.#stopped) throw this.#stopReason;
    const bytes = new Uint8Array([...line, CARRIAGE_RETURN]);
    const exchange = new Exchange(new TextDecoder().decode(bytes.subarray(0, line.length)));
    this.#exchange = exchange;
    const replied = this.#reply.until(() => exchange.finished, options);
    // Giving up does not stop the write: the next command would then land inside half of this one.
    this.#stream.write(bytes, { signal: this.#closing.signal }).catch((error) => {
      exchange.finished = true;
      if (this.#exchange === exchange) this.#reply.fail(error);
    });
    await replied;
    if (exchange.error) throw exchange.error;
    return exchange.lines;
  }

  async #listen(splitter: LineSplitter): Promise<void> {
    const buffer = new Uint8Array(CHUNK_SIZE);
    const options = { signal: this.#closing.signal };
    try {
      while (!this.#stopped) {
        const count = await this.#stream.read(buffer, options);
        if (count === 0) throw new DriverError("HUNG_UP", "the modem's stream has ended");
        for (let index = 0; index < count; index++) splitter.push(buffer[index]);
      }
    } catch (error) {
      this.#stop(error);
    }
  }

  #route(line: string, isWhole: boolean): void {
    if (this.#stopped) return;
    const exchange = this.#exchange?.finished ? undefined : this.#exchange;
    const listeners = this.#listeners.filter(({ prefix }) => line.startsWith(prefix));
    if (exchange && (listeners.length === 0 || exchange.claims(line))) {
      exchange.take(line, isWhole);
      this.#reply.retry();
    } else if (isWhole) {
      // Each in a microtask of its own, so that one that throws does not stop the reading.
      for (const { handler } of listeners) queueMicrotask(() => handler(line));
    }
  }

  #stop(reason: unknown): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#stopReason = reason;
    this.#reply.fail(reason);
  }
}
