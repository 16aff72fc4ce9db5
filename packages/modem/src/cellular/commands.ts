import { type AtValue, formatAtCommand, parseAtValues } from "@solder-os/drivers";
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
  /** "OK", "CONNECT", one of `REFUSALS`, "+CME ERROR", or `SILENCE`. */
  readonly result: string;
  /** The number of a "+CME ERROR", or -1. */
  readonly error: number;
  /** Those of each line that starts with the command's name. */
  readonly values: AtValue[][];
}

export const SILENCE = "";

const REFUSALS = ["ERROR", "NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE"];
const CR = 0x0d;
const LF = 0x0a;
const LONGEST_LINE = 128;
const MOST_LINES = 8;

const nameOf = (command: string): string => command.split("=")[0].split("?")[0];

export function failureOf(command: string, { result, error }: Reply): Failure {
  if (result === SILENCE)
    return new Failure(NetStatus.deviceError, `the modem did not answer ${nameOf(command)}`);
  const number = error < 0 ? "" : `: ${error}`;
  return new Failure(NetStatus.noConnection, `the modem answered ${nameOf(command)} with ${result}${number}`);
}

function valuesOf(line: string): AtValue[] {
  try {
    return parseAtValues(line);
  } catch {
    return [];
  }
}

/** The command state of ITU-T V.250. Unlike `AtParser` it shares the line, and lets go of it at "CONNECT". */
export class Commands {
  readonly clock: Clock;
  readonly #line: Line;
  readonly #replyTimeoutMs: number;
  readonly #alarm: Alarm;
  readonly #text = new Uint8Array(LONGEST_LINE);
  #length = 0;
  #command = "";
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
    return this.#wait(command, timeoutMs);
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
    await this.#wait("", ms);
  }

  write(bytes: readonly number[]): void {
    this.throwIfInterrupted();
    const { output } = this.#line;
    if (output.room < bytes.length) this.#line.discard();
    for (const byte of bytes) output.put(byte);
    this.#length = 0;
    this.#line.flush();
  }

  /** Returns whether the byte ended a "CONNECT". What follows that is the peer's. */
  push(byte: number): boolean {
    if (byte !== CR && byte !== LF) {
      if (byte !== 0 && this.#length < LONGEST_LINE) this.#text[this.#length++] = byte;
      return false;
    }
    const length = this.#length;
    this.#length = 0;
    if (length === 0 || this.#command === "") return false;
    return this.#take(new TextDecoder().decode(this.#text.subarray(0, length)).trim());
  }

  #take(line: string): boolean {
    const isDialling = this.#command.startsWith("ATD");
    if (isDialling && line.startsWith("CONNECT")) {
      this.#finish("CONNECT", -1);
      return true;
    }
    if (line.startsWith(`${nameOf(this.#command).slice(2)}:`)) {
      if (this.#values.length < MOST_LINES) this.#values.push(valuesOf(line));
    } else if (this.#needsValues && this.#values.length === 0) return false;
    else if (line.startsWith("+CME ERROR:")) {
      const error = valuesOf(line)[0];
      this.#finish("+CME ERROR", typeof error === "number" ? error : -1);
    } else if (line === "OK" || line === "ERROR" || (isDialling && REFUSALS.includes(line)))
      this.#finish(line, -1);
    return false;
  }

  async #wait(command: string, timeoutMs: number): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      this.#resolve = resolve;
      this.#command = command;
      this.#values = [];
      this.#alarm.set(this.clock.nowUs() + timeoutMs * 1000);
    });
    this.throwIfInterrupted();
    return reply;
  }

  #finish(result: string, error: number): void {
    this.#alarm.cancel();
    this.#command = "";
    this.#resolve?.({ result, error, values: this.#values });
    this.#resolve = undefined;
  }
}
