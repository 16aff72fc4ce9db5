import { AtExchange, AtFramer, type AtValue, formatAtCommand, valuesAfter } from "@solder-os/drivers";
import type { Alarm, Clock } from "@solder-os/hal";
import { NetStatus } from "@solder-os/netsocket-port";
import type { Line } from "../ppp/line.js";

/** Ends an attempt. Its message never holds a value that was sent, or text that the modem chose. */
export class Failure extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface Reply {
  /** "OK", "CONNECT", a failure such as "BUSY" or "+CME ERROR", or `SILENCE`. */
  readonly result: string;
  /** The number of a "+CME ERROR", or -1. */
  readonly error: number;
  /** Those of each line that starts with the command's name. */
  readonly values: AtValue[][];
}

export const SILENCE = "";

const CR = 0x0d;
const LONGEST_LINE = 128;
const MOST_LINES = 8;
const NUMBERED_ERROR = "+CME ERROR:";

export function failureOf(command: string, { result, error }: Reply): Failure {
  const { name } = new AtExchange(command, false);
  if (result === SILENCE) return new Failure(NetStatus.deviceError, `the modem did not answer ${name}`);
  const number = error < 0 ? "" : `: ${error}`;
  return new Failure(NetStatus.noConnection, `the modem answered ${name} with ${result}${number}`);
}

/** The command state of ITU-T V.250. It shares the line with PPP, and lets go of it at "CONNECT". */
export class Commands {
  readonly clock: Clock;
  readonly #line: Line;
  readonly #replyTimeoutMs: number;
  readonly #alarm: Alarm;
  readonly #framer = new AtFramer({
    maximumLineLength: LONGEST_LINE,
    onLine: (line) => this.#take(line.trim()),
  });
  #exchange: AtExchange | undefined = undefined;
  #hasConnected = false;
  #values: AtValue[][] = [];
  #needsValues = false;
  #resolve: ((reply: Reply) => void) | undefined = undefined;
  #interruption: Failure | undefined = undefined;
  #isShielded = false;
  #postponed: Failure | undefined = undefined;

  constructor(line: Line, clock: Clock, replyTimeoutMs: number) {
    this.clock = clock;
    this.#line = line;
    this.#replyTimeoutMs = replyTimeoutMs;
    this.#alarm = clock.createAlarm(() => this.#finish(SILENCE, -1));
  }

  /** Makes what is pending throw, and all else until `resume`. */
  interrupt(failure: Failure): void {
    this.#interruption ??= failure;
    this.#finish(SILENCE, -1);
  }

  /** Interrupts, but not before the end of any work that is in `shield`. */
  cancel(failure: Failure): void {
    if (this.#isShielded) this.#postponed = failure;
    else this.interrupt(failure);
  }

  async shield(work: () => Promise<void>): Promise<void> {
    this.throwIfInterrupted();
    this.#isShielded = true;
    try {
      await work();
    } finally {
      this.#isShielded = false;
      if (this.#postponed !== undefined) this.interrupt(this.#postponed);
      this.#postponed = undefined;
    }
  }

  resume(): void {
    this.#interruption = undefined;
  }

  throwIfInterrupted(): void {
    if (this.#interruption !== undefined) throw this.#interruption;
  }

  /** Throws unless the result is "OK". `workMs` is beyond the time that any reply may take. */
  async run(command: string, values: readonly AtValue[] = [], workMs = 0): Promise<AtValue[][]> {
    const reply = await this.ask(command, values, workMs);
    if (reply.result !== "OK") throw failureOf(command, reply);
    return reply.values;
  }

  /** Throws only at silence. Only values are escaped, so users' text belongs there. */
  async ask(command: string, values: readonly AtValue[] = [], workMs = 0): Promise<Reply> {
    const reply = await this.probe(command, values, this.#replyTimeoutMs + workMs);
    if (reply.result === SILENCE) throw failureOf(command, reply);
    return reply;
  }

  async probe(command: string, values: readonly AtValue[], timeoutMs: number): Promise<Reply> {
    this.write([...formatAtCommand(command, values, "hex"), CR]);
    return this.#wait(new AtExchange(command, false), timeoutMs);
  }

  /** Passes over the late results of commands that were given up, by waiting for a reply that has a name. */
  async findStep(): Promise<void> {
    this.#needsValues = true;
    try {
      await this.run("AT+CMEE?");
    } finally {
      this.#needsValues = false;
    }
  }

  async pause(ms: number): Promise<void> {
    this.throwIfInterrupted();
    await this.#wait(undefined, ms);
  }

  write(bytes: readonly number[]): void {
    this.throwIfInterrupted();
    const { output } = this.#line;
    if (output.room < bytes.length) this.#line.discard();
    for (const byte of bytes) output.put(byte);
    this.#framer.reset();
    this.#line.flush();
  }

  /** Returns whether the byte ended a "CONNECT". What follows that is the peer's. */
  push(byte: number): boolean {
    this.#hasConnected = false;
    this.#framer.push(byte);
    return this.#hasConnected;
  }

  #take(line: string): void {
    const exchange = this.#exchange;
    if (exchange === undefined) return;
    const isDialling = exchange.name.startsWith("ATD");
    const prefix = `${exchange.name.slice(2)}:`;
    if (isDialling && line.startsWith("CONNECT")) {
      this.#hasConnected = true;
      this.#finish("CONNECT", -1);
    } else if (line.startsWith(prefix)) {
      if (this.#values.length < MOST_LINES) this.#values.push(valuesAfter(prefix, line));
    } else if (
      exchange.classify(line) !== "information" &&
      !(this.#needsValues && this.#values.length === 0)
    ) {
      this.#takeResult(line, isDialling);
    }
  }

  /** Results such as "NO CARRIER" answer only a dial. Otherwise they are left from a call that has ended. */
  #takeResult(line: string, isDialling: boolean): void {
    if (line.startsWith(NUMBERED_ERROR)) {
      const [error] = valuesAfter(NUMBERED_ERROR, line);
      this.#finish("+CME ERROR", typeof error === "number" ? error : -1);
    } else if (line === "OK" || line === "ERROR" || (isDialling && !line.includes(":")))
      this.#finish(line, -1);
  }

  async #wait(exchange: AtExchange | undefined, timeoutMs: number): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      this.#resolve = resolve;
      this.#exchange = exchange;
      this.#values = [];
      this.#alarm.set(this.clock.nowUs() + timeoutMs * 1000);
    });
    this.throwIfInterrupted();
    return reply;
  }

  #finish(result: string, error: number): void {
    this.#alarm.cancel();
    this.#exchange = undefined;
    this.#resolve?.({ result, error, values: this.#values });
    this.#resolve = undefined;
  }
}
