import type { Closeable } from "./closeable.js";
import type { PinName } from "./pin-name.js";
import { Status } from "./status.js";

/** One frame an element, so `length` counts frames: bytes for up to 8 bits, then 16-bit, then 32-bit words. */
export type SpiFrames = Uint8Array | Uint16Array | Uint32Array;

export interface SpiPins {
  readonly sclk: PinName;
  readonly mosi?: PinName;
  readonly miso?: PinName;
  /** Low for the length of each transfer. Needs `hardwareSelect`. Devices that share a bus use a `Pin` each. */
  readonly ssel?: PinName;
  /** Data goes both ways on `mosi`, and there is no `miso`. */
  readonly threeWire?: boolean;
}

export interface SpiSlavePins {
  readonly sclk: PinName;
  readonly mosi: PinName;
  readonly miso: PinName;
  readonly ssel: PinName;
}

export interface SpiFormat {
  /** In a frame, from 1 to 32. */
  readonly bits: number;
  /** The clock idles high in modes 2 and 3. Data is sampled on its first edge in 0 and 2, else on its second. */
  readonly mode: 0 | 1 | 2 | 3;
  readonly lsbFirst?: boolean;
}

export interface SpiCapabilities {
  /** The range covers 200 kHz to 2 MHz, as far as the chip's dividers allow. */
  readonly minimumHz: number;
  readonly maximumHz: number;
  /** The frame widths. 8 is always among them. */
  readonly bits: readonly number[];
  readonly slave: boolean;
  /** Whether the port can drive `ssel`. */
  readonly hardwareSelect: boolean;
  readonly threeWire: boolean;
}

/** What both ends of the bus share. A port opens with 8 bits in mode 0, highest bit first. */
interface SpiTransfers extends Closeable {
  readonly capabilities: SpiCapabilities;
  /** The handler runs in an interrupt, once for each `startTransfer`, with a count of frames or a status. */
  setHandler(handler: (result: number) => void): void;
  /**
   * Begins a transfer, and returns `Status.ok`, `busy`, or what `checkSpiTransfer` refuses it with. The arrays
   * are the port's until the handler runs, which is never from inside this call.
   */
  startTransfer(tx: SpiFrames, rx: SpiFrames, fill: number): number;
  /**
   * Ends the started transfer without calling the handler, and returns how many frames are known to have been
   * exchanged. With no such transfer, returns `Status.invalidArgument`.
   */
  abort(): number;
  isBusy(): boolean;
}

/**
 * An SPI master, which opens at 1 MHz or the next rate below. A transfer clocks as many frames as the longer
 * array holds: `tx` and then `fill` go out, and the first frames in go to `rx`. On three wires it sends all of
 * `tx`, lets go of the line, and then clocks in all of `rx`, so its count is the sum. Any length works, from RAM
 * or flash: a port with limits on DMA splits and copies. An empty started transfer is `invalidArgument`.
 */
export interface SpiPort extends SpiTransfers {
  /** The same for ports that share one peripheral. Each still keeps its own pins and settings. */
  readonly instance: number;
  /**
   * Returns the rate chosen, the highest not above the one asked for, with the clock at its idle level. Or, with
   * nothing changed: `busy`, what `checkSpiFormat` gives, or `invalidArgument` for a rate below the range.
   */
  configure(format: SpiFormat, frequencyHz: number): number;
  /** Sends one frame, and returns the unsigned frame that came in, or a status as `transfer` does. */
  exchange(frame: number): number;
  /** Blocks until the last clock edge, and returns the count of frames, or a status as `startTransfer` does. */
  transfer(tx: SpiFrames, rx: SpiFrames, fill: number): number;
}

/**
 * An SPI slave. It drives `miso` only while selected. A started transfer answers the master with `tx` and then
 * `fill`. It is over once the master has clocked the longer array's length and raised `ssel`, or sooner. A chip
 * that cannot see `ssel` rise stays busy after a shorter one, until `abort`. A transfer longer than the chip's
 * DMA allows is `Status.unsupported`.
 */
export interface SpiSlavePort extends SpiTransfers {
  /** Returns `Status.ok`, `busy`, or what `checkSpiFormat` gives. */
  configure(format: SpiFormat): number;
}

/** `Status.invalidArgument` for a format that SPI lacks, and `unsupported` for a width that the chip lacks. */
export function checkSpiFormat(format: SpiFormat, capabilities: SpiCapabilities): number {
  const { bits, mode } = format;
  if ((bits | 0) !== bits || bits < 1 || bits > 32 || (mode & 3) !== mode) return Status.invalidArgument;
  return capabilities.bits.includes(bits) ? Status.ok : Status.unsupported;
}

function holds(frames: SpiFrames, bits: number): boolean {
  if (frames.length === 0) return true;
  if (bits <= 8) return frames.byteLength === frames.length;
  return frames.byteLength === frames.length * (bits <= 16 ? 2 : 4);
}

/** `Status.invalidArgument` for an array of the wrong element size, or a fill word wider than a frame. */
export function checkSpiTransfer(bits: number, tx: SpiFrames, rx: SpiFrames, fill: number): number {
  const fits = (fill & (-1 >>> (32 - bits))) >>> 0 === fill;
  return fits && holds(tx, bits) && holds(rx, bits) ? Status.ok : Status.invalidArgument;
}
