import type { PwmPort } from "@solder-os/hal";
import { adopt } from "./adopt.js";
import { checkInteger, MAX_INT32 } from "./arguments.js";
import { DriverError, statusError } from "./error.js";

export interface PwmOutOptions {
  /** Defaults to 20000, as servos expect. */
  readonly periodUs?: number;
}

/** An output that is high for the first part of every period. It starts low. A refused change changes nothing. */
export class PwmOut {
  readonly #port: PwmPort;
  #periodUs = 0;
  #pulseUs = 0;

  constructor(port: PwmPort, options?: PwmOutOptions) {
    this.#port = port;
    adopt(port, () => this.set(options?.periodUs ?? 20_000, 0));
  }

  get periodUs(): number {
    return this.#periodUs;
  }

  get pulseUs(): number {
    return this.#pulseUs;
  }

  set(periodUs: number, pulseUs: number): void {
    checkInteger("periodUs", periodUs, 1, MAX_INT32);
    checkInteger("pulseUs", pulseUs, 0, periodUs);
    const status = this.#port.set(periodUs, pulseUs);
    if (status < 0) throw statusError(status, `make a PWM period of ${periodUs} us`);
    this.#periodUs = periodUs;
    this.#pulseUs = pulseUs;
  }

  setPulseUs(pulseUs: number): void {
    this.set(this.#periodUs, pulseUs);
  }

  /** From 0 to 1, rounded to a microsecond. In firmware this brings in floating point. */
  setDutyCycle(fraction: number): void {
    if (!(typeof fraction === "number" && fraction >= 0 && fraction <= 1)) {
      throw new DriverError("INVALID_ARGUMENT", `a duty cycle must be from 0 to 1, but got ${fraction}`);
    }
    this.setPulseUs(Math.round(fraction * this.#periodUs));
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
