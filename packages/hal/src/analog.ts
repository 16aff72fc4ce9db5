import type { Closeable } from "./closeable.js";

/** One input of an analog-to-digital converter. Several may be open at once. */
export interface AnalogInPort extends Closeable {
  /** The converter's resolution. */
  readonly bits: number;
  /** The voltage that reads as 65535. */
  readonly fullScaleMillivolts: number;
  /**
   * Blocks for one conversion. Returns it scaled to 0 to 65535, whatever the resolution, or a status. An interrupt
   * handler may call this, even while the main program reads another input.
   */
  read(): number;
  /**
   * Takes what continuous sampling needs, such as a timer and a DMA channel, or throws a `HalError`. Closing the input
   * closes the sampler too. Absent where the chip cannot sample without the core.
   */
  openSampler?(): AnalogSamplerPort;
}

/** Samples one input at a fixed rate, with no work for the core. Meanwhile that input's `read` may be `busy`. */
export interface AnalogSamplerPort extends Closeable {
  /**
   * The handler runs in an interrupt as each half of the buffer is filled, with the index at which that half ends.
   * If it is so late that both have been, it first gets `Status.overrun`, and then the later one. `Status.ioError`
   * means that the hardware fell behind, and has stopped.
   */
  setHandler(handler: (result: number) => void): void;
  /**
   * Fills the buffer round and round until `stop`, and forbids deep sleep meanwhile. A sample has the converter's
   * bits at the top of its 16. Returns the nearest rate that the chip can make, rounded to whole hertz. Or, with
   * nothing changed: `busy`, `invalidArgument` for an empty or odd length or a rate below 1, or `unsupported`.
   */
  start(buffer: Uint16Array<ArrayBuffer>, rateHz: number): number;
  /** The handler does not run again, and the buffer is the caller's. */
  stop(): void;
}

/** One output of a digital-to-analog converter. It starts at 0 V, and its pin floats once it is closed. */
export interface AnalogOutPort extends Closeable {
  /** The converter's resolution. */
  readonly bits: number;
  /** The voltage that 65535 makes. */
  readonly fullScaleMillivolts: number;
  /** Takes 0 to 65535, whatever the resolution. Returns `Status.ok` or `invalidArgument`. A handler may call this. */
  write(value: number): number;
}
