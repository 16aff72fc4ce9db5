import type { PinName } from "./pin-name.js";

export type Parity = "none" | "even" | "odd";

export interface SerialSettings {
  readonly tx: PinName;
  readonly rx: PinName;
  /** An output, high while the receiver has no room. */
  readonly rts?: PinName;
  /** An input. No byte starts while it is high. */
  readonly cts?: PinName;
  /** Defaults to "none". */
  readonly parity?: Parity;
  /** Defaults to 1. */
  readonly stopBits?: 1 | 2;
}

/**
 * A UART. The line idles high, and a byte is a low start bit, 8 data bits from the lowest, any parity bit and
 * the high stop bits. No method blocks or allocates. A modem's carrier-detect line is a `PinInterrupt`.
 */
export interface SerialPort {
  /** Whether it was opened with `rts`. A modem's driver then tells its module to obey that line. */
  readonly hasRts?: boolean;
  /**
   * Starts the port, or changes its rate. Returns `Status.ok`, or `Status.invalidArgument` with nothing
   * changed if the chip cannot make that rate.
   */
  configure(baudRate: number): number;
  /** Returns `Status.ok`, or `Status.wouldBlock` while the transmitter is full. */
  writeByte(byte: number): number;
  /**
   * Returns the oldest byte received, or `Status.wouldBlock`. Returns `Status.overrun` once for each run of
   * bytes that the hardware lost, and reading goes on after it. A port that can tell that its peer has gone
   * returns `Status.hungUp` after the last byte, from then on, and calls the handler once to say so.
   */
  readByte(): number;
  /** Whether every byte written has left the chip. */
  isDrained(): boolean;
  /** Sets the interrupt handler that `watch` enables. */
  setHandler(handler: () => void): void;
  /**
   * Chooses when the handler runs: while a byte can be read, and once a full transmitter has room. It may also
   * run for no reason. To stop being called, it must read every byte, and stop watching the transmitter when
   * it has nothing more to write.
   */
  watch(readable: boolean, writable: boolean): void;
  /** Absent where each byte must be written by itself. */
  readonly blockWriter?: SerialBlockWriter;
}

/** Sends many bytes with no work for the core. Until it has taken the last, the port's transmitter counts as full. */
export interface SerialBlockWriter {
  /**
   * Starts on the bytes from `start` to before `end`, and returns how many of them it will take. They must not change
   * until then. Returns 0 if it cannot now, and `writeByte` is then the way.
   */
  start(bytes: Uint8Array<ArrayBuffer>, start: number, end: number): number;
  isBusy(): boolean;
  /** Drops the bytes that have not been taken. */
  abort(): void;
}
