import { AtExchange, type AtFramer, type AtValue, formatAtCommand } from "@solder-os/drivers";
import type { Alarm, Clock } from "@solder-os/hal";
import { NetStatus } from "@solder-os/netsocket-port";
import type { SerialStream } from "../stream.js";
import { createFramer, PAYLOADS } from "./framer.js";

export interface ChannelListener {
  /** Returns whether the line was a report, and so no part of a reply. */
  onReport(line: string): boolean;
  onPayload(header: string, bytes: Uint8Array | undefined): void;
  /** The module has forgotten everything, or its state is not known. */
  onLost(): void;
}

export interface CommandOptions {
  /** How long the module may work on it, beyond the time that any reply may take. */
  readonly workMs?: number;
  /** Gives what to write at the `>` prompt. */
  readonly data?: () => Uint8Array;
  readonly onLine?: (line: string) => void;
}

/** What `send` gives for "ERROR". It gives `deviceError` once the module is lost. */
export const REFUSED = NetStatus.noConnection;
/** The most that a command may write at a prompt. */
export const LONGEST_DATA = 8192;

const LONGEST_COMMAND = 256;
const READ_SIZE = 256;
const BUSY_PAUSE_US = 250_000;

interface Pending {
  readonly exchange: AtExchange;
  readonly bytes: Uint8Array;
  readonly options: CommandOptions;
  readonly resolve: (status: number) => void;
  /** While the module is not in step, this line alone ends the wait. */
  readonly awaited: string;
  /** Whether the module has said "OK", and is to prompt for the data. */
  isAccepted: boolean;
}

/** Commands and replies. A module that resets or falls silent is lost, and takes no command until `restart`. */
export class Channel {
  /** Why the last command failed. */
  detail = "";
  readonly #stream: SerialStream;
  readonly #clock: Clock;
  readonly #timeoutMs: number;
  readonly #listener: ChannelListener;
  readonly #framer: AtFramer;
  readonly #silence: Alarm;
  readonly #stall: Alarm;
  readonly #resend: Alarm;
  readonly #closing = new AbortController();
  #writes = new AbortController();
  #lastWrite: Promise<void> = Promise.resolve();
  #lastTurn: Promise<unknown> = Promise.resolve();
  #pending: Pending | undefined = undefined;
  #isListening = false;
  #isEchoOff = false;

  constructor(stream: SerialStream, clock: Clock, timeoutMs: number, listener: ChannelListener) {
    this.#stream = stream;
    this.#clock = clock;
    this.#timeoutMs = timeoutMs;
    this.#listener = listener;
    this.#silence = clock.createAlarm(() =>
      this.lose(`the module did not answer ${this.#pending?.exchange.name}`),
    );
    this.#stall = clock.createAlarm(() => this.lose("the module stopped in the middle of its data"));
    this.#resend = clock.createAlarm(() => {
      if (this.#pending?.isAccepted === false) this.#write(this.#pending.bytes);
    });
    this.#framer = createFramer(
      (line) => this.#route(line),
      () => this.#answerPrompt(),
      (header, bytes) => listener.onPayload(header, bytes),
    );
  }

  /** Until it is, there are only lines, since a header might be the tail of a payload whose start was lost. */
  get isReady(): boolean {
    return this.#framer.formats !== undefined;
  }

  /** Runs the work after all that was asked for earlier. Only such work may send. */
  turn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#lastTurn.then(work);
    this.#lastTurn = result.catch(() => undefined);
    return result;
  }

  /** Only values are escaped, so users' text belongs there. It must hold no control character. */
  async send(
    command: string,
    values: readonly AtValue[] = [],
    options: CommandOptions = {},
  ): Promise<number> {
    return this.isReady ? this.#exchange(command, values, options, "") : NetStatus.deviceError;
  }

  /**
   * Resets the module, and finds where its frames begin. Until then any line might be the network's, so the proof is
   * the echo of a command that no one can guess.
   */
  async restart(nonce: string): Promise<number> {
    if (!this.#isListening) void this.#listen();
    await this.#findStep(nonce);
    if (!this.isReady && this.#isListening) {
      // It may be at a prompt still, taking our commands for data.
      this.#write(new Uint8Array(LONGEST_DATA).fill(0x20));
      this.#write(Uint8Array.of(0x0d, 0x0a));
      await this.#exchange("AT", [], {}, "OK");
      await this.#findStep(nonce);
    }
    const status = await this.send("ATE0");
    this.#isEchoOff = status === NetStatus.ok;
    return status;
  }

  lose(reason: string): void {
    const wasReady = this.isReady;
    this.detail = reason;
    this.#isEchoOff = false;
    this.#framer.formats = undefined;
    this.#framer.reset();
    this.#stall.cancel();
    // A module that has restarted would take the rest of any data for commands.
    this.#writes.abort();
    this.#writes = new AbortController();
    if (wasReady) this.#listener.onLost();
    this.#finish(NetStatus.deviceError);
  }

  close(): void {
    this.#closing.abort();
    this.lose("the modem is closed");
  }

  async #findStep(nonce: string): Promise<void> {
    if ((await this.#exchange("AT+RST", [], {}, "ready")) < 0) return;
    await this.#exchange(`AT+${nonce}`, [], {}, `AT+${nonce}`);
  }

  #exchange(
    name: string,
    values: readonly AtValue[],
    options: CommandOptions,
    awaited: string,
  ): Promise<number> {
    if (this.#closing.signal.aborted) return Promise.resolve(NetStatus.deviceError);
    const line = formatAtCommand(name, values, "backslash");
    line.push(0x0d, 0x0a);
    const bytes = new Uint8Array(line);
    if (bytes.length > LONGEST_COMMAND) {
      this.detail = `${name} would have over ${LONGEST_COMMAND} bytes`;
      return Promise.resolve(NetStatus.parameter);
    }
    return new Promise((resolve) => {
      const exchange = new AtExchange(name, options.data !== undefined);
      this.#pending = { exchange, bytes, options, resolve, awaited, isAccepted: false };
      this.#silence.set(this.#clock.nowUs() + (this.#timeoutMs + (options.workMs ?? 0)) * 1000);
      this.#write(bytes);
    });
  }

  #finish(status: number): void {
    const pending = this.#pending;
    this.#pending = undefined;
    this.#silence.cancel();
    this.#resend.cancel();
    pending?.resolve(status);
  }

  #write(bytes: Uint8Array): void {
    const { signal } = this.#writes;
    this.#lastWrite = this.#lastWrite.then(async () => {
      try {
        if (!signal.aborted) await this.#stream.write(bytes, { signal });
      } catch {
        if (!signal.aborted) this.lose("the serial stream cannot be written");
      }
    });
  }

  async #listen(): Promise<void> {
    const buffer = new Uint8Array(READ_SIZE);
    const options = { signal: this.#closing.signal };
    this.#isListening = true;
    for (;;) {
      const count = await this.#stream.read(buffer, options).catch(() => 0);
      if (count === 0 || options.signal.aborted) break;
      for (let index = 0; index < count; index++) this.#framer.push(buffer[index]);
      if (this.#framer.isInsidePayload) this.#stall.set(this.#clock.nowUs() + this.#timeoutMs * 1000);
      else this.#stall.cancel();
    }
    this.#isListening = false;
    if (!options.signal.aborted) this.lose("the serial stream has ended");
  }

  #route(line: string): void {
    const pending = this.#pending;
    if (!this.isReady) {
      if (pending !== undefined) this.#seekStep(pending, line);
    } else if (line === "ready" || (this.#isEchoOff && line.startsWith("AT"))) {
      // An echo shows a reset whose "ready" was missed.
      this.lose("the module was reset");
    } else if (!this.#listener.onReport(line) && pending !== undefined) this.#answer(pending, line);
  }

  #seekStep(pending: Pending, line: string): void {
    if (line !== pending.awaited) {
      // The "ready" before this one was left from an earlier start, so the module has missed our command.
      if (line === "ready") this.#write(pending.bytes);
    } else if (line.startsWith("AT+")) this.#framer.formats = PAYLOADS;
    else this.#finish(NetStatus.ok);
  }

  #answer(pending: Pending, line: string): void {
    const meaning = pending.exchange.classify(line);
    if (meaning === "accepted") {
      pending.isAccepted = true;
    } else if (meaning === "success") {
      this.#finish(NetStatus.ok);
    } else if (meaning === "failure") {
      this.detail = `the module refused ${pending.exchange.name}`;
      this.#finish(REFUSED);
    } else if (line.startsWith("busy p")) {
      this.#resend.set(this.#clock.nowUs() + BUSY_PAUSE_US);
    } else {
      pending.options.onLine?.(line);
    }
  }

  #answerPrompt(): boolean {
    const pending = this.#pending;
    const data = pending?.options.data;
    if (data !== undefined && pending?.isAccepted && pending.exchange.takePrompt()) this.#write(data());
    return true;
  }
}
