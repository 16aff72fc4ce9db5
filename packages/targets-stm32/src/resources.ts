import {
  type Bus,
  type Clock,
  type Drive,
  HalError,
  type Interrupts,
  invalidPin,
  type PowerPort,
  type Pull,
} from "@solder-os/hal";
import type { Stm32Pin } from "./drivers/gpio.js";
import type { Stm32Usart } from "./drivers/usart.js";
import { chipNameOf, findPin, hasPin, type Pinout } from "./pinout.js";
import { disableUnit, restartUnit } from "./rcc.js";
import type { Unit } from "./units.js";
import { waitWhile } from "./waiting.js";

/** One cell of the data sheet's table of alternate functions. On an F1, see `remap`. */
export interface Route {
  readonly pin: string;
  readonly unit: Unit;
  readonly alternate: number;
}

/** A signal that a port needs, such as "SPI sclk", and the pin that the app chose for it, if any. */
export interface Signal {
  readonly role: string;
  readonly pin: string | undefined;
  readonly routes: readonly Route[];
  readonly pull: Pull;
  readonly isInput: boolean;
}

export interface ResourceOptions {
  readonly bus: Bus;
  readonly interrupts: Interrupts;
  readonly clock: Clock;
  readonly power: PowerPort;
  readonly pinout: Pinout;
  readonly coreHz: number;
  readonly apbHz: number;
  readonly timerHz: number;
  /** These two make the family's versions. */
  readonly pinAt: (port: number, line: number) => Stm32Pin;
  readonly usartOn: (unit: Unit) => Stm32Usart;
}

interface Connection {
  readonly pin: Stm32Pin;
  readonly alternate: number;
  readonly pull: Pull;
  readonly isInput: boolean;
}

/** A port's sole use of some pins and units. */
export class Claim {
  readonly names: readonly string[];
  held = true;

  constructor(names: readonly string[]) {
    this.names = names;
  }
}

/** A claim on a unit, which has its clock, and on the pins that reach it. */
export class Lease {
  readonly unit: Unit;
  readonly connections: readonly Connection[];
  readonly #bus: Bus;
  readonly #claim: Claim;

  constructor(bus: Bus, claim: Claim, unit: Unit, connections: readonly Connection[]) {
    this.unit = unit;
    this.connections = connections;
    this.#bus = bus;
    this.#claim = claim;
    restartUnit(bus, unit);
  }

  get held(): boolean {
    return this.#claim.held;
  }

  read(offset: number): number {
    return this.#bus.read32(this.unit.base + offset);
  }

  write(offset: number, value: number): void {
    this.#bus.write32(this.unit.base + offset, value);
  }

  /** Hands the pins over. Set the unit up first, so that they show only its idle levels. */
  connect(drive: Drive): void {
    for (const { pin, alternate, pull, isInput } of this.connections) {
      pin.makeFast();
      if (isInput) pin.configureAlternateInput(alternate, pull);
      else pin.configureAlternate(alternate, drive, pull);
    }
  }

  release(): void {
    if (!this.held) return;
    this.#claim.held = false;
    for (const { pin } of this.connections) pin.disconnect();
    disableUnit(this.#bus, this.unit);
  }
}

/** What the drivers share: the core, the clock rates, and the record of who uses what. */
export class Resources {
  readonly bus: Bus;
  readonly interrupts: Interrupts;
  readonly clock: Clock;
  readonly power: PowerPort;
  readonly pinout: Pinout;
  readonly coreHz: number;
  /** Every APB has the same rate, and so has every timer. */
  readonly apbHz: number;
  readonly timerHz: number;
  readonly #options: ResourceOptions;
  #claims: Claim[] = [];

  constructor(options: ResourceOptions) {
    this.bus = options.bus;
    this.interrupts = options.interrupts;
    this.clock = options.clock;
    this.power = options.power;
    this.pinout = options.pinout;
    this.coreHz = options.coreHz;
    this.apbHz = options.apbHz;
    this.timerHz = options.timerHz;
    this.#options = options;
  }

  pin(name: string): Stm32Pin {
    const place = findPin(this.pinout, name);
    return this.#options.pinAt(place >> 4, place & 15);
  }

  usartOn(unit: Unit): Stm32Usart {
    return this.#options.usartOn(unit);
  }

  isFree(name: string): boolean {
    return !this.#claims.some((claim) => claim.held && claim.names.includes(name));
  }

  requireFree(name: string): void {
    if (!this.isFree(name)) throw new HalError("BUSY", `${name} is in use: close the port that has it`);
  }

  /** Takes all of the pins and units, or throws and takes none. */
  claim(wanted: readonly string[]): Claim {
    const names = wanted.map((name) => chipNameOf(this.pinout, name));
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (names.indexOf(name) < index) throw new HalError("INVALID_PIN", `${name} is given for two signals`);
      this.requireFree(name);
    }
    const claim = new Claim(names);
    this.#claims = this.#claims.filter((each) => each.held);
    this.#claims.push(claim);
    return claim;
  }

  /** The routes of that pin. If it has none, throws an error that lists the pins that do. */
  routesOf<Row extends Route>(name: string, role: string, routes: readonly Row[]): Row[] {
    const present = routes.filter((route) => hasPin(this.pinout, route.pin));
    const own = chipNameOf(this.pinout, name);
    const found = present.filter((route) => route.pin === own);
    if (found.length > 0) return found;
    const pins = present.map((route) => route.pin);
    throw invalidPin(
      name,
      role,
      pins.filter((pin, index) => pins.indexOf(pin) === index),
    );
  }

  /** Leases a unit that all of the signals' pins reach. `plainPins` are claimed too, but stay GPIOs. */
  route(signals: readonly Signal[], plainPins: readonly string[]): Lease {
    let units = signals[0].routes.map((route) => route.unit);
    let company = "";
    for (const { role, pin, routes } of signals) {
      if (pin === undefined) continue;
      const possible = routes.filter((route) => units.includes(route.unit));
      units = this.routesOf(pin, role + company, possible).map((route) => route.unit);
      company += company === "" ? ` beside ${pin}` : ` and ${pin}`;
    }
    const unit = units.find((each) => this.isFree(each.name)) ?? units[0];
    const names = [unit.name, ...plainPins];
    const connections: Connection[] = [];
    for (const { role, pin, routes, pull, isInput } of signals) {
      if (pin === undefined) continue;
      const { alternate } = this.routesOf(
        pin,
        role,
        routes.filter((route) => route.unit === unit),
      )[0];
      names.push(pin);
      connections.push({ pin: this.pin(pin), alternate, pull, isInput });
    }
    return new Lease(this.bus, this.claim(names), unit, connections);
  }

  /** Leases a unit that needs no pins. */
  lease(unit: Unit): Lease {
    return new Lease(this.bus, this.claim([unit.name]), unit, []);
  }

  /** Waits while the bits under the mask have that value. Returns false if they still do after the timeout. */
  waitWhile(address: number, mask: number, value: number, timeoutUs: number): boolean {
    return waitWhile(this.bus, this.clock, address, mask, value, timeoutUs);
  }
}
