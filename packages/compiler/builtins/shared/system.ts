import { recordByte } from "./faults.js";

/** What the built-ins need from a board. Times are whole microseconds since start-up. */
export interface System {
  /** Sends a byte of console output. Must not allocate, and must work with interrupts masked. */
  write(byte: number): void;
  /** Waits until all output has left the chip, under the same rules as `write`. */
  flush(): void;
  now(): number;
  /** The date at start-up, in milliseconds since 1970, from which `Date` counts. */
  startedAtMs?(): number;
  /** Runs one piece of work that an interrupt has deferred, and says whether there was one. */
  runDeferred(): boolean;
  /** Whether something other than a standard timer keeps the program running. */
  isHeld(): boolean;
  /** Sleeps until the deadline or an interrupt; not at all if work is deferred. May return early. */
  idle(deadline: number | undefined): void;
}

/** Undefined until the board's start-up module has run. */
export let system: System | undefined;

export function install(board: System): void {
  system = board;
}

export function writeByte(byte: number): void {
  recordByte(byte);
  system?.write(byte);
}

export function flushConsole(): void {
  system?.flush();
}
