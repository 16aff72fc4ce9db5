import { HalError } from "./error.js";
import type { Drive, Pin, Pull } from "./gpio.js";

/** Pins that are read and written as one number, whose lowest bit is the first pin. As `Pin` in all else. */
export interface PinGroup {
  /** The count of its pins, from 1 to 32. */
  readonly width: number;
  configureInput(pull: Pull): void;
  configureOutput(levels: number, drive: Drive): void;
  disconnect(): void;
  /** Unsigned. */
  read(): number;
  /** Bits beyond the width are ignored. */
  write(levels: number): void;
}

const WIDEST = 32;

/** A group that takes its pins one by one. A chip that can take a whole port at once overrides `read` and `write`. */
export class PlainPinGroup implements PinGroup {
  readonly width: number;
  readonly #pins: readonly Pin[];

  constructor(pins: readonly Pin[]) {
    if (pins.length < 1 || pins.length > WIDEST)
      throw new HalError("UNSUPPORTED", `a group has 1 to ${WIDEST} pins, but got ${pins.length}`);
    this.width = pins.length;
    this.#pins = pins;
  }

  configureInput(pull: Pull): void {
    for (const pin of this.#pins) pin.configureInput(pull);
  }

  configureOutput(levels: number, drive: Drive): void {
    for (let bit = 0; bit < this.width; bit++)
      this.#pins[bit].configureOutput(((levels >> bit) & 1) === 1, drive);
  }

  disconnect(): void {
    for (const pin of this.#pins) pin.disconnect();
  }

  read(): number {
    let levels = 0;
    for (let bit = 0; bit < this.width; bit++) if (this.#pins[bit].read()) levels |= 1 << bit;
    return levels >>> 0;
  }

  write(levels: number): void {
    for (let bit = 0; bit < this.width; bit++) this.#pins[bit].write(((levels >> bit) & 1) === 1);
  }
}
