import type { SpiCapabilities, SpiFormat, SpiFrames } from "@solder-os/hal";
import { checkInteger, MAX_UINT32 } from "../arguments.js";
import { DriverError } from "../error.js";

export interface SpiFrameOptions {
  /** In a frame, from 1 to 32 as the chip allows. Defaults to 8. */
  readonly bits?: number;
  /** Defaults to 0. */
  readonly mode?: 0 | 1 | 2 | 3;
  readonly lsbFirst?: boolean;
  /** What is sent once `tx` has run out. It is as wide as a frame, and defaults to all ones. */
  readonly fill?: number;
}

/** A checked format, and the checks of the frames that go with it. */
export class FrameFormat implements SpiFormat {
  readonly bits: number;
  readonly mode: 0 | 1 | 2 | 3;
  readonly lsbFirst: boolean;
  readonly fill: number;
  readonly #largest: number;

  constructor(capabilities: SpiCapabilities, options: SpiFrameOptions | undefined) {
    this.bits = checkInteger("bits", options?.bits ?? 8, 1, 32);
    this.mode = options?.mode ?? 0;
    checkInteger("mode", this.mode, 0, 3);
    if (!capabilities.bits.includes(this.bits)) {
      const widths = capabilities.bits.join(", ");
      throw new DriverError(
        "UNSUPPORTED",
        `this SPI port has frames of ${widths} bits, but not ${this.bits}`,
      );
    }
    this.lsbFirst = options?.lsbFirst ?? false;
    this.#largest = MAX_UINT32 >>> (32 - this.bits);
    this.fill = checkInteger("fill", options?.fill ?? this.#largest, 0, this.#largest);
  }

  checkFrame(frame: number): void {
    checkInteger("a frame", frame, 0, this.#largest);
  }

  checkTransfer(tx: SpiFrames, rx: SpiFrames): void {
    this.#checkArray(tx);
    this.#checkArray(rx);
    if (this.bits === 8 || this.bits === 16 || this.bits === 32) return;
    for (let index = 0; index < tx.length; index++) this.checkFrame(tx[index]);
  }

  #checkArray(frames: SpiFrames): void {
    if (frames instanceof Uint8Array && (this.bits <= 8 || frames.length === 0)) return;
    if (frames instanceof Uint16Array && this.bits > 8 && this.bits <= 16) return;
    if (frames instanceof Uint32Array && this.bits > 16) return;
    const wide = this.bits <= 16 ? "Uint16Array" : "Uint32Array";
    const kind = this.bits <= 8 ? "Uint8Array" : wide;
    throw new DriverError("INVALID_ARGUMENT", `frames of ${this.bits} bits must be in a ${kind}`);
  }
}
