import type { AnalogOutPort } from "@solder-os/hal";
import { checkInteger, checkNumber } from "./arguments.js";
import { checkStatus } from "./error.js";

const FULL_SCALE = 65_535;

/** It starts at 0 V. An interrupt handler may call `write`. */
export class AnalogOut {
  readonly #port: AnalogOutPort;

  constructor(port: AnalogOutPort) {
    this.#port = port;
  }

  /** Takes a whole number from 0 to 65535, whatever the converter's resolution. */
  write(value: number): void {
    checkInteger("an analog output's value", value, 0, FULL_SCALE);
    checkStatus(this.#port.write(value), "write the analog output");
  }

  writeMillivolts(millivolts: number): void {
    const { fullScaleMillivolts } = this.#port;
    checkNumber("millivolts", millivolts, 0, fullScaleMillivolts);
    this.write(Math.round((millivolts * FULL_SCALE) / fullScaleMillivolts));
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
