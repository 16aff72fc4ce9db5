import type { ByteStream, WaitOptions } from "@solder-os/hal";
import { checkBytes, checkInteger } from "../arguments.js";
import { DriverError } from "../error.js";
import { Turns } from "../turns.js";
import { checkTimeout, type DriverOptions, Waiter } from "../waiter.js";
import { AtFramer, type AtPayloadFormat } from "./framer.js";
import { Reply } from "./reply.js";
import {
  type AtCommand,
  type AtEscapes,
  type AtValue,
  formatAtChain,
  formatAtCommand,
  partsOf,
} from "./values.js";

export interface AtParserOptions extends DriverOptions {
  /** For a command that gives none, in milliseconds from when its turn comes. Defaults to 8000. */
  readonly timeout?: number;
  /** Defaults to "hex". It must be what the modem uses, or a quote in a value could end the string. */
  readonly escapes?: AtEscapes;
  /** In bytes, from 16 to 65536. Defaults to 512. */
  readonly maximumLineLength?: number;
  /** In bytes, up to 65535. Defaults to 2048. */
  readonly maximumPayloadLength?: number;
}

export interface AtSendOptions extends WaitOptions {
  /** What to write at the modem's ">" prompt, with any Ctrl-Z that ends it. A prompt that comes late still gets it. */
  readonly data?: Uint8Array;
}

interface PayloadListener extends AtPayloadFormat {
  readonly handler: (header: string, bytes: Uint8Array | undefined) => void;
}

interface Listener {
  readonly prefix: string;
  readonly handler: (line: string) => void;
}

/** How long a command waits for the late result of one that was given up, so as not to take it for its own. */
const LATE_RESULT_MS = 500;
const CHUNK_SIZE = 64;
const CARRIAGE_RETURN = 0x0d;

/** Sends AT commands one at a time. It reads the stream, and so keeps the program running, until it is closed. */
export class AtParser {
  readonly #stream: ByteStream;
  readonly #timeout: number;
  readonly #escapes: AtEscapes;
  readonly #turns: Turns;
  readonly #waiter: Waiter;
  readonly #framer: AtFramer;
  readonly #closing = new AbortController();
  #listeners: Listener[] = [];
  #payloadListeners: PayloadListener[] = [];
  /** It outlives a command that is given up, to take the late reply. */
  #reply: Reply | undefined;
  #writing: Promise<void> | undefined;
  #stopped = false;
  #stopReason: unknown;

  constructor(stream: ByteStream, options?: AtParserOptions) {
    const lineLength = checkInteger("maximumLineLength", options?.maximumLineLength ?? 512, 16, 65_536);
    const payloadLength = checkInteger(
      "maximumPayloadLength",
      options?.maximumPayloadLength ?? 2048,
      0,
      65_535,
    );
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
    this.#waiter = new Waiter("the AT command", options);
    this.#framer = new AtFramer({
      maximumLineLength: lineLength,
      maximumPayloadLength: payloadLength,
      escapes: this.#escapes,
      onLine: (line, isWhole) => this.#route(line, isWhole),
      onPrompt: () => this.#answerPrompt(),
      onPayload: (header, bytes) => this.#deliver(header, bytes),
    });
    void this.#listen();
  }

  /**
   * Sends the command and its values, as in `send("AT+CPIN=", [pin])`, and resolves with the lines before "OK".
   * Only values are escaped, so users' text belongs there. The timeout starts when the command's turn comes.
   */
  async send(command: string, values: readonly AtValue[] = [], options?: AtSendOptions): Promise<string[]> {
    return this.#sendLine([command], formatAtCommand(command, values, this.#escapes), options);
  }

  /**
   * Sends several commands on one line, as in `sendChain(["AT+CSQ", ["AT+CREG=", 2]])`. The modem gives one result for
   * them all, and stops at the first that fails.
   */
  async sendChain(commands: readonly AtCommand[], options?: AtSendOptions): Promise<string[]> {
    const line = formatAtChain(commands, this.#escapes);
    return this.#sendLine(
      commands.map((command) => partsOf(command)[0]),
      line,
      options,
    );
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

  /**
   * Calls the handler with each payload of that format, asked for or not, and before the command that asked resolves.
   * `bytes` is undefined if there were more than `maximumPayloadLength`. Returns a function that stops that.
   */
  onPayload(
    format: AtPayloadFormat,
    handler: (header: string, bytes: Uint8Array | undefined) => void,
  ): () => void {
    const { prefix, after, occurrence = 1, lengthAt } = format;
    if (typeof prefix !== "string" || prefix === "" || after?.length !== 1 || typeof handler !== "function") {
      throw new DriverError(
        "INVALID_ARGUMENT",
        "onPayload needs a prefix, one character as `after`, and a function",
      );
    }
    checkInteger("occurrence", occurrence, 1, 255);
    checkInteger("lengthAt", lengthAt, 0, 255);
    const listener = { prefix, after, occurrence, lengthAt, handler };
    this.#setPayloadListeners([...this.#payloadListeners, listener]);
    return () => this.#setPayloadListeners(this.#payloadListeners.filter((each) => each !== listener));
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

  #setPayloadListeners(listeners: PayloadListener[]): void {
    this.#payloadListeners = listeners;
    this.#framer.formats = listeners;
  }

  async #sendLine(commands: string[], line: number[], options: AtSendOptions | undefined): Promise<string[]> {
    const signal = options?.signal;
    const timeout = options?.timeout ?? this.#timeout;
    checkTimeout(timeout);
    if (options?.data !== undefined) checkBytes(options.data);
    const bytes = new Uint8Array([...line, CARRIAGE_RETURN]);
    const reply = new Reply(
      commands,
      new TextDecoder().decode(bytes.subarray(0, line.length)),
      options?.data,
    );
    await this.#turns.take({ signal });
    try {
      await this.#awaitLateResult(signal);
      return await this.#converse(bytes, reply, { signal, timeout });
    } finally {
      this.#turns.release();
    }
  }

  async #awaitLateResult(signal: AbortSignal | undefined): Promise<void> {
    const earlier = this.#reply;
    if (earlier === undefined || this.#stopped) return;
    try {
      await this.#waiter.until(() => earlier.finished, { signal, timeout: LATE_RESULT_MS });
    } catch (error) {
      if (!(error instanceof DriverError && error.code === "TIMEOUT")) throw error;
    }
  }

  async #converse(bytes: Uint8Array, reply: Reply, options: WaitOptions): Promise<string[]> {
    options.signal?.throwIfAborted();
    if (this.#stopped) throw this.#stopReason;
    this.#reply = reply;
    const replied = this.#waiter.until(() => reply.finished, options);
    this.#write(bytes, reply);
    await replied;
    if (reply.error) throw reply.error;
    return reply.lines;
  }

  /** Giving up does not stop a write: the next command would then land inside half of it. */
  #write(bytes: Uint8Array, reply: Reply): void {
    const write = (): Promise<void> => this.#stream.write(bytes, { signal: this.#closing.signal });
    const writing = (this.#writing?.then(write) ?? write()).catch((error) => {
      reply.finished = true;
      if (this.#reply === reply) this.#waiter.fail(error);
    });
    this.#writing = writing;
    void writing.then(() => {
      if (this.#writing === writing) this.#writing = undefined;
    });
  }

  #answerPrompt(): boolean {
    const reply = this.#reply;
    if (reply?.data === undefined || reply.finished || !reply.exchange.takePrompt()) return false;
    this.#write(reply.data, reply);
    return true;
  }

  #deliver(header: string, bytes: Uint8Array | undefined): void {
    if (this.#stopped) return;
    for (const { prefix, handler } of this.#payloadListeners) {
      if (header.startsWith(prefix)) queueMicrotask(() => handler(header, bytes));
    }
  }

  async #listen(): Promise<void> {
    const buffer = new Uint8Array(CHUNK_SIZE);
    // A socket would otherwise apply its own timeout.
    const options = { signal: this.#closing.signal, timeout: Infinity };
    try {
      while (!this.#stopped) {
        const count = await this.#stream.read(buffer, options);
        if (count === 0) throw new DriverError("HUNG_UP", "the modem's stream has ended");
        for (let index = 0; index < count; index++) this.#framer.push(buffer[index]);
      }
    } catch (error) {
      this.#stop(error);
    }
  }

  #route(line: string, isWhole: boolean): void {
    if (this.#stopped) return;
    const reply = this.#reply?.finished ? undefined : this.#reply;
    const listeners = this.#listeners.filter(({ prefix }) => line.startsWith(prefix));
    if (reply && (listeners.length === 0 || reply.claims(line))) {
      reply.take(line, isWhole);
      this.#waiter.retry();
    } else if (isWhole) {
      // Each in a microtask of its own, so that one that throws does not stop the reading.
      for (const { handler } of listeners) queueMicrotask(() => handler(line));
    }
  }

  #stop(reason: unknown): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#stopReason = reason;
    this.#waiter.fail(reason);
  }
}
