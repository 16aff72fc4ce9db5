import { HalError } from "@solder-os/hal";
import { ANY } from "../registers/common.js";
import { SPI } from "../registers/unnamed.js";
import type { NrfPin } from "./gpio.js";
import type { Peripheral } from "./peripheral.js";

export type BusKind = "i2c" | "i2cSlave" | "spi" | "spiSlave";

function isSlave(kind: BusKind | undefined): boolean {
  return kind === "spiSlave" || kind === "i2cSlave";
}

/** An open port's hold on an instance. */
export class Claim {
  readonly instance: Instance;
  readonly peripheral: Peripheral;
  readonly kind: BusKind;
  /** The clock first. */
  readonly pins: readonly (NrfPin | undefined)[];
  readonly #all: Claim[];

  constructor(all: Claim[], instance: Instance, kind: BusKind, pins: readonly (NrfPin | undefined)[]) {
    this.instance = instance;
    this.peripheral = instance.peripheral;
    this.kind = kind;
    this.pins = pins;
    this.#all = all;
  }

  /** Whether the instance is set up for this port, with that value in ENABLE. */
  holds(mode: number): boolean {
    return this.instance.owner === this && this.instance.mode === mode;
  }

  /** Turns the instance off, whoever had it. Its pins and settings may then be written. */
  disable(): void {
    this.peripheral.write(ANY.INTENCLR, -1);
    this.peripheral.write(ANY.ENABLE, 0);
    this.instance.owner = undefined;
  }

  enable(mode: number): void {
    this.peripheral.write(ANY.ENABLE, mode);
    this.instance.owner = this;
    this.instance.mode = mode;
  }

  /** Turns the instance off if it is set up for this port. */
  letGo(): void {
    if (this.instance.owner === this) this.disable();
  }

  uses(pin: NrfPin | undefined): boolean {
    return pin !== undefined && this.pins.some((own) => own?.number === pin.number);
  }

  /** Leaves alone the pins that another port still uses. */
  release(): void {
    this.letGo();
    this.#all.splice(this.#all.indexOf(this), 1);
    for (const pin of this.pins) {
      if (!this.#all.some((other) => other.uses(pin))) pin?.disconnect();
    }
  }
}

/** One block of registers, which is the master or the slave of SPI or of I2C, as ENABLE says. */
export class Instance {
  readonly index: number;
  readonly peripheral: Peripheral;
  readonly kinds: readonly BusKind[];
  owner: Claim | undefined;
  mode = 0;
  /** Whether a started transfer is running, so that no other port may take the instance. */
  busy = false;

  constructor(index: number, peripheral: Peripheral, kinds: readonly BusKind[]) {
    this.index = index;
    this.peripheral = peripheral;
    this.kinds = kinds;
  }
}

/** Assigns instances to SPI and I2C ports. The README gives the rules. */
export class Instances {
  readonly #instances: readonly Instance[];
  readonly #claims: Claim[] = [];

  constructor(instances: readonly Instance[]) {
    this.#instances = instances;
  }

  claim(kind: BusKind, pins: readonly (NrfPin | undefined)[], assigned: number | undefined): Claim {
    const claim = new Claim(this.#claims, this.#choose(kind, pins[0], assigned), kind, pins);
    this.#claims.push(claim);
    return claim;
  }

  /**
   * The nRF52832's anomaly 89: once SPIM or TWIM has run beside a pin interrupt, 400 µA flow until the instance's
   * power is cycled. That clears its registers, which a port's next transfer writes again. None may be running.
   */
  cyclePower(): void {
    for (let index = 0; index < this.#instances.length; index++) {
      const instance = this.#instances[index];
      if (instance.mode === 0 || isSlave(instance.owner?.kind)) continue;
      instance.owner?.disable();
      instance.mode = 0;
      instance.peripheral.write(SPI.POWER, 0);
      instance.peripheral.read(SPI.POWER);
      instance.peripheral.write(SPI.POWER, 1);
    }
  }

  #choose(kind: BusKind, clock: NrfPin | undefined, assigned: number | undefined): Instance {
    const able = this.#instances.filter((instance) => instance.kinds.includes(kind));
    // The two kinds start from opposite ends, which keeps them apart for as long as can be.
    if (kind !== "i2c" && kind !== "i2cSlave") able.reverse();
    if (assigned !== undefined && !able.some((instance) => instance.index === assigned)) {
      const indices = able.map((instance) => instance.index).join(", ");
      throw new HalError("UNSUPPORTED", `instance ${assigned} cannot be ${kind}. These can: ${indices}`);
    }
    // Two enabled instances must not select one pin, so ports on one clock line have to share.
    const peer = this.#claims.find((claim) => claim.uses(clock));
    const allowed = able.filter(
      (instance) =>
        (assigned === undefined || instance.index === assigned) &&
        (peer === undefined || peer.instance === instance) &&
        this.#admits(instance, kind),
    );
    if (allowed.length === 0) {
      throw new HalError("BUSY", `no instance is free for ${kind} on these pins: close a port that uses one`);
    }
    return (
      allowed.find((instance) => !this.#claims.some((claim) => claim.instance === instance)) ?? allowed[0]
    );
  }

  /** A slave must always listen, so it shares with nobody. */
  #admits(instance: Instance, kind: BusKind): boolean {
    return !this.#claims.some(
      (claim) => claim.instance === instance && (isSlave(kind) || isSlave(claim.kind)),
    );
  }
}
