import type { WaitOptions } from "@solder-os/events";
import type { Pin, SpiFrames } from "@solder-os/hal";
import { checkInteger, MAX_INT32 } from "../arguments.js";
import { checkStatus, DriverError } from "../error.js";
import { FrameFormat, type SpiFrameOptions } from "./frames.js";
import type { SharedPort } from "./shared-port.js";

export interface SpiDeviceOptions extends SpiFrameOptions {
  /** Defaults to 1 MHz. */
  readonly frequencyHz?: number;
  /** The device's chip select, which is low while it has the bus. */
  readonly select?: Pin;
}

/**
 * One device on a bus. Lengths count frames. The blocking calls throw BUSY while an async one has the bus, and the
 * async ones wait for their turn.
 */
export interface SpiDevice {
  /** The rate chosen: the chip's highest that is not above the one asked for. */
  readonly frequencyHz: number;
  /** Sends one frame, and returns the one that came in. */
  exchange(frame: number): number;
  /**
   * Clocks as many frames as the longer array holds, and returns that count. On three wires it sends `tx` and then
   * reads `rx`, and the count is their sum.
   */
  transfer(tx: SpiFrames, rx: SpiFrames): number;
  write(frames: SpiFrames): void;
  read(frames: SpiFrames): void;
  /** `transfer` by interrupt or DMA. The arrays are the port's until it settles. */
  transferAsync(tx: SpiFrames, rx: SpiFrames, options?: WaitOptions): Promise<number>;
  /** Stops and rejects the async transfer that is on the wire, and returns how many frames it exchanged. */
  abort(): number;
  /** Keeps the bus and the select pin for all the blocking calls that `action` makes. */
  transaction<Result>(action: () => Result): Result;
  /** Likewise, until `action` settles. Any call on this device meanwhile is part of the transaction. */
  transactionAsync<Result>(action: () => Result | Promise<Result>, options?: WaitOptions): Promise<Result>;
}

export class BusDevice implements SpiDevice {
  readonly frequencyHz: number;
  readonly #shared: SharedPort;
  readonly #format: FrameFormat;
  readonly #wantedHz: number;
  readonly #select: Pin | undefined;
  readonly #nothing = new Uint8Array(0);
  /** How many calls are using this device's turn. The last to end gives it up. */
  #users = 0;
  #transactions = 0;

  constructor(shared: SharedPort, options: SpiDeviceOptions | undefined) {
    const { capabilities } = shared.port;
    this.#shared = shared;
    this.#format = new FrameFormat(capabilities, options);
    this.#wantedHz = options?.frequencyHz ?? 1_000_000;
    checkInteger("frequencyHz", this.#wantedHz, capabilities.minimumHz, MAX_INT32);
    shared.turns.takeNow();
    try {
      this.frequencyHz = shared.configure(this.#format, this.#wantedHz);
    } finally {
      shared.turns.release();
    }
    this.#select = options?.select;
    this.#select?.configureOutput(true, "push-pull");
    if (this.#select) shared.selectPins.push(this.#select);
  }

  exchange(frame: number): number {
    this.#format.checkFrame(frame);
    this.#beginNow();
    const result = this.#shared.port.exchange(frame);
    this.#end();
    return checkStatus(result, "exchange an SPI frame");
  }

  transfer(tx: SpiFrames, rx: SpiFrames): number {
    this.#format.checkTransfer(tx, rx);
    this.#beginNow();
    const result = this.#shared.port.transfer(tx, rx, this.#format.fill);
    this.#end();
    return checkStatus(result, "transfer over SPI");
  }

  write(frames: SpiFrames): void {
    this.transfer(frames, this.#nothing);
  }

  read(frames: SpiFrames): void {
    this.transfer(this.#nothing, frames);
  }

  async transferAsync(tx: SpiFrames, rx: SpiFrames, options?: WaitOptions): Promise<number> {
    this.#format.checkTransfer(tx, rx);
    const remaining = this.#transactions > 0 ? options : await this.#shared.turns.take(options);
    this.#begin();
    try {
      return await this.#shared.background.run(tx, rx, this.#format.fill, remaining);
    } finally {
      this.#end();
    }
  }

  abort(): number {
    if (this.#users > 0) return this.#shared.background.abort();
    throw new DriverError("INVALID_ARGUMENT", "this SPI device has no transfer on the wire to abort");
  }

  transaction<Result>(action: () => Result): Result {
    this.#beginNow();
    this.#transactions++;
    try {
      const result = action();
      if (!(result instanceof Promise)) return result;
      throw new DriverError("INVALID_ARGUMENT", "an async action needs transactionAsync");
    } finally {
      this.#transactions--;
      this.#end();
    }
  }

  async transactionAsync<Result>(
    action: () => Result | Promise<Result>,
    options?: WaitOptions,
  ): Promise<Result> {
    await this.#shared.turns.take(options);
    this.#begin();
    this.#transactions++;
    try {
      return await action();
    } finally {
      this.#transactions--;
      this.#end();
    }
  }

  #beginNow(): void {
    if (this.#transactions === 0) this.#shared.turns.takeNow();
    this.#begin();
  }

  /** The clock takes its idle level before the device is selected, or the device would count an edge. */
  #begin(): void {
    this.#shared.turns.checkOpen();
    if (this.#users++ > 0) return;
    try {
      this.#shared.configure(this.#format, this.#wantedHz);
    } catch (error) {
      this.#end();
      throw error;
    }
    this.#select?.write(false);
  }

  #end(): void {
    if (--this.#users > 0) return;
    if (this.#select && this.#shared.selectPins.length > 0) this.#select.write(true);
    this.#shared.turns.release();
  }
}
