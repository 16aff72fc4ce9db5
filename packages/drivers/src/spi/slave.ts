import type { WaitOptions } from "@solder-os/events";
import type { SpiFrames, SpiSlavePort } from "@solder-os/hal";
import { adopt } from "../adopt.js";
import { checkStatus } from "../error.js";
import type { DriverOptions } from "../waiter.js";
import { BackgroundTransfer } from "./background.js";
import { FrameFormat, type SpiFrameOptions } from "./frames.js";

export interface SpiSlaveOptions extends SpiFrameOptions, DriverOptions {}

/** The end of an SPI bus that another chip clocks. One transfer may be pending. */
export class SpiSlave {
  readonly #port: SpiSlavePort;
  readonly #format: FrameFormat;
  readonly #background: BackgroundTransfer;

  constructor(port: SpiSlavePort, options?: SpiSlaveOptions) {
    this.#port = port;
    this.#format = adopt(port, () => {
      const format = new FrameFormat(port.capabilities, options);
      checkStatus(port.configure(format), "configure the SPI slave");
      return format;
    });
    this.#background = new BackgroundTransfer(port, options);
  }

  /** Answers the master with `tx` and then the fill word, and resolves with the count of frames exchanged. */
  async transfer(tx: SpiFrames, rx: SpiFrames, options?: WaitOptions): Promise<number> {
    this.#format.checkTransfer(tx, rx);
    return await this.#background.run(tx, rx, this.#format.fill, options);
  }

  /** Stops and rejects the pending transfer, and returns how many frames it exchanged. */
  abort(): number {
    return this.#background.abort();
  }

  close(): void {
    this.#background.close();
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
