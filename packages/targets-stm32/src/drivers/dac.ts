import { type AnalogOutPort, Status } from "@solder-os/hal";
import { DAC, DAC_CR } from "../can-dac-registers.js";
import { disableUnit, enableUnit, modify } from "../rcc.js";
import type { Claim, Resources, Route } from "../resources.js";
import type { Unit } from "../units.js";

/** Of the two channels. */
export interface AnalogOutRoutes {
  readonly first: readonly Route[];
  readonly second: readonly Route[];
}

/** One channel of the DAC, through its buffer. It keeps its level in stop mode, but for an L4's. */
export class Stm32AnalogOut implements AnalogOutPort {
  readonly bits = 12;
  readonly fullScaleMillivolts = 3300;
  readonly #resources: Resources;
  readonly #unit: Unit;
  readonly #claim: Claim;
  readonly #enable: number;
  readonly #data: number;

  constructor(resources: Resources, name: string, routes: AnalogOutRoutes) {
    const [route] = resources.routesOf(name, "an analog output", [...routes.first, ...routes.second]);
    const isFirst = routes.first.includes(route);
    this.#claim = resources.claim([name]);
    this.#resources = resources;
    this.#unit = route.unit;
    this.#enable = isFirst ? DAC_CR.EN1 : DAC_CR.EN2;
    this.#data = route.unit.base + (isFirst ? DAC.DHR12L1 : DAC.DHR12L2);
    // A disconnected pin is in analog mode.
    resources.pin(name).disconnect();
    enableUnit(resources.bus, route.unit);
    this.write(0);
    modify(resources.bus, route.unit.base + DAC.CR, 0, this.#enable);
  }

  write(value: number): number {
    if (!this.#claim.held) return Status.closed;
    if ((value & 0xffff) !== value) return Status.invalidArgument;
    this.#resources.bus.write32(this.#data, value & 0xfff0);
    return Status.ok;
  }

  close(): void {
    if (!this.#claim.held) return;
    this.#claim.held = false;
    const { bus } = this.#resources;
    const control = this.#unit.base + DAC.CR;
    modify(bus, control, this.#enable, 0);
    if ((bus.read32(control) & (DAC_CR.EN1 | DAC_CR.EN2)) === 0) disableUnit(bus, this.#unit);
  }
}
