import type { Pin, SpiPort } from "@solder-os/hal";
import { statusError } from "../error.js";
import { Turns } from "../turns.js";
import type { DriverOptions } from "../waiter.js";
import { BackgroundTransfer } from "./background.js";
import type { FrameFormat } from "./frames.js";

/** What the devices of one bus have in common. */
export class SharedPort {
  readonly port: SpiPort;
  readonly turns: Turns;
  readonly background: BackgroundTransfer;
  readonly selectPins: Pin[] = [];
  #format: FrameFormat | undefined;
  #frequencyHz = 0;

  constructor(port: SpiPort, options: DriverOptions | undefined) {
    this.port = port;
    this.turns = new Turns("use the SPI bus", options);
    this.background = new BackgroundTransfer(port, options);
  }

  /** Returns the rate chosen. Each device has its own `format`, so the port is touched only when they change. */
  configure(format: FrameFormat, frequencyHz: number): number {
    if (format === this.#format) return this.#frequencyHz;
    const chosenHz = this.port.configure(format, frequencyHz);
    if (chosenHz < 0) throw statusError(chosenHz, `run SPI at ${frequencyHz} Hz`);
    this.#format = format;
    this.#frequencyHz = chosenHz;
    return chosenHz;
  }
}
