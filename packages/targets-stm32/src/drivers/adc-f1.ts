import { Status } from "@solder-os/hal";
import { ADC, ADC_CR2, ADC_SR } from "../families/f1/registers.js";
import { disableUnit, restartUnit } from "../rcc.js";
import type { Resources } from "../resources.js";
import type { Unit } from "../units.js";
import { delay } from "../waiting.js";
import { Converter } from "./analog-in.js";

/** A sampling time of 55.5 cycles, in each of three bits, for the first ten channels and the other eight. */
const SAMPLING = { low: 0o5555555555, high: 0o55555555 } as const;
/** It also covers the two cycles that must pass before a calibration. */
const POWER_UP_US = 2;
const TIMEOUT_US = 200;
/** With all of its bits set, EXTSEL chooses SWSTART. */
const POWERED = ADC_CR2.ADON | ADC_CR2.EXTSEL | ADC_CR2.EXTTRIG;

/** It is powered only during a read, and ST advises a calibration after each power-up. */
export class F1Converter extends Converter {
  readonly #resources: Resources;
  readonly #unit: Unit;

  constructor(resources: Resources, unit: Unit) {
    super();
    this.#resources = resources;
    this.#unit = unit;
  }

  protected start(): void {
    restartUnit(this.#resources.bus, this.#unit);
    this.#write(ADC.SMPR1, SAMPLING.high);
    this.#write(ADC.SMPR2, SAMPLING.low);
  }

  protected stop(): void {
    disableUnit(this.#resources.bus, this.#unit);
  }

  convert(channel: number): number {
    this.#write(ADC.SQR3, channel);
    this.#write(ADC.CR2, POWERED);
    delay(this.#resources.clock, POWER_UP_US);
    const result = this.#calibrate() ? this.#measure() : Status.timedOut;
    this.#write(ADC.CR2, 0);
    return result;
  }

  #calibrate(): boolean {
    this.#write(ADC.CR2, POWERED | ADC_CR2.CAL);
    return this.#resources.waitWhile(this.#unit.base + ADC.CR2, ADC_CR2.CAL, ADC_CR2.CAL, TIMEOUT_US);
  }

  #measure(): number {
    const { base } = this.#unit;
    this.#write(ADC.SR, 0);
    this.#write(ADC.CR2, POWERED | ADC_CR2.SWSTART);
    if (!this.#resources.waitWhile(base + ADC.SR, ADC_SR.EOC, 0, TIMEOUT_US)) return Status.timedOut;
    return this.#resources.bus.read32(base + ADC.DR) & 0xfff;
  }

  #write(offset: number, value: number): void {
    this.#resources.bus.write32(this.#unit.base + offset, value);
  }
}
