import type { Closeable } from "./closeable.js";
import type { PinName } from "./pin-name.js";

export interface QspiPins {
  readonly sclk: PinName;
  readonly ssel: PinName;
  readonly io0: PinName;
  readonly io1: PinName;
  readonly io2: PinName;
  readonly io3: PinName;
}

/** On one line, data goes out on `io0` and comes in on `io1`. On more, the highest line has the highest bit. */
export type QspiLines = 1 | 2 | 4;

export interface QspiPhase {
  readonly lines: QspiLines;
  /** From 1 to 4, sent from the highest. */
  readonly bytes: number;
}

/** The phases that pass, in this order, while `ssel` is low. One that is absent is left out. */
export interface QspiCommand {
  readonly instruction?: { readonly lines: QspiLines; readonly value: number };
  /** Its value is an argument of each call, so that a command can be a constant. */
  readonly address?: QspiPhase;
  readonly alt?: QspiPhase & { readonly value: number };
  /** Clocks in which nobody drives the data lines, from 0 to 31. */
  readonly dummyCycles?: number;
  readonly dataLines: QspiLines;
}

/**
 * A quad SPI master, which opens in mode 0. Calls block, and return a count of data bytes or a status. A command
 * that the chip cannot form is `Status.unsupported`, and nothing appears on the wire. A chip whose DMA moves
 * whole words may widen a read, or split an access that has an address into several.
 */
export interface QspiPort extends Closeable {
  /** Returns the rate chosen, the highest not above the one asked for, or `Status.invalidArgument`. */
  configure(frequencyHz: number, mode: 0 | 3): number;
  read(command: QspiCommand, address: number, buffer: Uint8Array): number;
  /** With no bytes there is no data phase, as in an erase. */
  write(command: QspiCommand, address: number, bytes: Uint8Array): number;
  /**
   * A command transfer on one line: the instruction, then `tx`, then `rx`, in one selection. Every chip takes 4
   * bytes of `tx` with 4 of `rx`. Returns the sum of their lengths.
   */
  transfer(instruction: number, tx: Uint8Array, rx: Uint8Array): number;
  /** Maps the device into memory, read by this command. Until `unmap`, the calls above are `Status.busy`. */
  map(command: QspiCommand): number;
  /** Copies from the mapped device through the bus. `Status.invalidArgument` if it is not mapped. */
  readMapped(address: number, buffer: Uint8Array): number;
  unmap(): void;
}
