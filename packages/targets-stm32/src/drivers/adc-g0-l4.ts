import { Status } from "@solder-os/hal";
import * as g0 from "../families/g0/registers.js";
import * as l4 from "../families/l4/registers.js";
import { field } from "../fields.js";
import { ADC, ADC_CR, ADC_ISR } from "../g0-l4-registers.js";
import { disableUnit, restartUnit } from "../rcc.js";
import type { Resources } from "../resources.js";
import type { Unit } from "../units.js";
import { delay } from "../waiting.js";
import { Converter } from "./analog-in.js";

const REGULATOR_START_US = 20;
/** The four cycles that must pass between a calibration and ADEN. */
const AFTER_CALIBRATION_US = 2;
const TIMEOUT_US = 2000;

/** Its regulator is on, and so keeps the calibration, while an input is open. It is enabled only during a read. */
abstract class CalibratedConverter extends Converter {
  protected readonly resources: Resources;
  readonly #unit: Unit;
  #isCalibrated = false;

  constructor(resources: Resources, unit: Unit) {
    super();
    this.resources = resources;
    this.#unit = unit;
  }

  /** Chooses the clock and the sampling time. */
  protected abstract setUp(): void;
  /** The converter is enabled meanwhile. */
  protected abstract measure(channel: number): number;

  protected start(): void {
    const { bus, clock } = this.resources;
    restartUnit(bus, this.#unit);
    this.setUp();
    this.#command(0);
    delay(clock, REGULATOR_START_US);
    this.#command(ADC_CR.ADCAL);
    this.#isCalibrated = this.#awaitClear(ADC_CR.ADCAL);
    delay(clock, AFTER_CALIBRATION_US);
  }

  protected stop(): void {
    disableUnit(this.resources.bus, this.#unit);
  }

  convert(channel: number): number {
    if (!this.#isCalibrated) return Status.timedOut;
    this.#command(ADC_CR.ADEN);
    if (!this.takeFlag(ADC_ISR.ADRDY)) return Status.timedOut;
    const result = this.measure(channel);
    if (result < 0) return result;
    this.#command(ADC_CR.ADDIS);
    return this.#awaitClear(ADC_CR.ADEN) ? result : Status.timedOut;
  }

  protected convertOnce(): number {
    this.#command(ADC_CR.ADSTART);
    if (!this.takeFlag(ADC_ISR.EOC) || !this.#awaitClear(ADC_CR.ADSTART)) return Status.timedOut;
    return this.resources.bus.read32(this.#unit.base + ADC.DR) & 0xfff;
  }

  /** Waits for a flag, and clears it. */
  protected takeFlag(flag: number): boolean {
    if (!this.resources.waitWhile(this.#unit.base + ADC.ISR, flag, 0, TIMEOUT_US)) return false;
    this.write(ADC.ISR, flag);
    return true;
  }

  protected write(offset: number, value: number): void {
    this.resources.bus.write32(this.#unit.base + offset, value);
  }

  /** Writing 0 to CR's commands changes nothing. */
  #command(bit: number): void {
    this.write(ADC.CR, ADC_CR.ADVREGEN | bit);
  }

  #awaitClear(bit: number): boolean {
    return this.resources.waitWhile(this.#unit.base + ADC.CR, bit, bit | 0, TIMEOUT_US);
  }
}

/** No bus is faster than 50 MHz, and the G0's converter takes up to 35. */
const BUS_OVER_2 = 1;
/** Of 79.5 cycles. */
const G0_SAMPLING = 6;

export class G0Converter extends CalibratedConverter {
  protected setUp(): void {
    this.write(g0.ADC.CFGR2, field(g0.ADC_CFGR2.CKMODE, BUS_OVER_2));
    this.write(g0.ADC.SMPR, G0_SAMPLING);
  }

  protected measure(channel: number): number {
    this.write(g0.ADC.CHSELR, 1 << channel);
    return this.takeFlag(g0.ADC_ISR.CCRDY) ? this.convertOnce() : Status.timedOut;
  }
}

const CORE_OVER_4 = 3;
/** Of 92.5 cycles, in each of three bits, for the first ten channels and the other nine. */
const L4_SAMPLING = { low: 0o5555555555, high: 0o555555555 } as const;

export class L4Converter extends CalibratedConverter {
  protected setUp(): void {
    this.resources.bus.write32(l4.BASE.ADC_Common + l4.COMMON.CCR, field(l4.COMMON_CCR.CKMODE, CORE_OVER_4));
    // This ends deep power-down, which must come before the regulator starts.
    this.write(ADC.CR, 0);
    this.write(l4.ADC.SMPR1, L4_SAMPLING.low);
    this.write(l4.ADC.SMPR2, L4_SAMPLING.high);
  }

  /**
   * The first result after a pause of 1 ms may be wrong, so it converts twice. That is section 2.5.2 of ST's errata for
   * the L462 (ES0389, revision 5), as Zephyr's maintainers quote it.
   */
  protected measure(channel: number): number {
    this.write(l4.ADC.SQR1, field(l4.ADC_SQR1.SQ1, channel));
    const first = this.convertOnce();
    return first < 0 ? first : this.convertOnce();
  }
}
