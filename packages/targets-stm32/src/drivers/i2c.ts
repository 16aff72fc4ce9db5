import { type I2cPins, type I2cPort, Status } from "@solder-os/hal";
import type { Lease, Resources, Route } from "../resources.js";
import { clockFree, isHeldLow } from "./i2c-recovery.js";

export interface I2cRoutes {
  readonly scl: readonly Route[];
  readonly sda: readonly Route[];
}

export const STANDARD_HZ = 100_000;
export const FAST_HZ = 400_000;
/** Some sensors hold the clock for a whole measurement. */
export const TIMEOUT_US = 100_000;

/** The pins come before the unit's set-up: one that saw its lines low would take the bus for busy. */
export function leaseI2c(resources: Resources, pins: I2cPins, routes: I2cRoutes): Lease {
  const lease = resources.route(
    [
      { role: "I2C scl", pin: pins.scl, routes: routes.scl, pull: "up", isInput: false },
      { role: "I2C sda", pin: pins.sda, routes: routes.sda, pull: "up", isInput: false },
    ],
    [],
  );
  lease.connect("open-drain");
  return lease;
}

/** What both versions of the controller share. */
export abstract class Stm32I2c implements I2cPort {
  readonly maximumLength = 0x7fff_ffff;
  protected readonly resources: Resources;
  protected readonly lease: Lease;

  constructor(resources: Resources, pins: I2cPins, routes: I2cRoutes) {
    this.resources = resources;
    this.lease = leaseI2c(resources, pins, routes);
  }

  /** Works the timing out for `restart`, and returns the rate or a status. */
  protected abstract chooseRate(frequencyHz: number): number;
  /** Resets the unit, and sets it up. */
  protected abstract restart(): void;
  protected abstract transact(address: number, tx: Uint8Array, rx: Uint8Array): number;

  configure(frequencyHz: number): number {
    if (!this.lease.held) return Status.closed;
    const rate = frequencyHz >= 1 ? this.chooseRate(frequencyHz) : Status.invalidArgument;
    if (rate > 0) this.restart();
    return rate;
  }

  transfer(address: number, tx: Uint8Array, rx: Uint8Array): number {
    if (!this.lease.held) return Status.closed;
    if ((address & 0x7f) !== address) return Status.invalidArgument;
    this.#freeBus();
    return this.transact(address, tx, rx);
  }

  close(): void {
    this.lease.release();
  }

  #freeBus(): void {
    const { clock } = this.resources;
    const scl = this.lease.connections[0].pin;
    const sda = this.lease.connections[1].pin;
    if (!isHeldLow(clock, scl, sda)) return;
    clockFree(clock, scl, sda);
    this.lease.connect("open-drain");
    this.restart();
  }
}
