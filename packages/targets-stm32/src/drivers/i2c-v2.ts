import { type I2cPins, Status } from "@solder-os/hal";
import { dividerFor, field } from "../fields.js";
import { I2C, I2C_CR1, I2C_CR2, I2C_ICR, I2C_ISR, I2C_TIMINGR } from "../g0-l4-registers.js";
import { resetUnit } from "../rcc.js";
import type { Resources } from "../resources.js";
import { FAST_HZ, type I2cRoutes, STANDARD_HZ, Stm32I2c, TIMEOUT_US } from "./i2c.js";

/** NBYTES holds no more. */
const MOST_BYTES = 255;
/** Of the prescaled clock. At that, the set-up time of standard mode fits its field. */
const FASTEST_TICK_HZ = 8_000_000;
const LARGEST_PRESCALER = 16;
const LONGEST_PERIOD_TICKS = 384;
/** The bus's longest rise and its data set-up time together, as a rate: 1,250 ns, and 400 ns in fast mode. */
const SET_UP_HZ = { standard: 800_000, fast: 2_500_000 } as const;

/** TIMINGR, without the clock's period. */
export function dataTiming(clockHz: number, prescaler: number, isFast: boolean): number {
  const setUpTicks = dividerFor(clockHz, prescaler * (isFast ? SET_UP_HZ.fast : SET_UP_HZ.standard));
  const { PRESC, SCLDEL, SDADEL } = I2C_TIMINGR;
  return field(PRESC, prescaler - 1) | field(SCLDEL, setUpTicks - 1) | field(SDADEL, isFast ? 1 : 2);
}

export function smallestPrescaler(clockHz: number): number {
  return dividerFor(clockHz, FASTEST_TICK_HZ);
}

/** The controller of the G0 and the L4. It counts the bytes, and makes the last NACK and the STOP by itself. */
export class I2cV2 extends Stm32I2c {
  #timing = 0;

  constructor(resources: Resources, pins: I2cPins, routes: I2cRoutes) {
    super(resources, pins, routes);
    this.configure(STANDARD_HZ);
  }

  /** The unit counts from when it sees each edge, so on the wire the clock is a little slower than this. */
  protected chooseRate(frequencyHz: number): number {
    const clockHz = this.resources.apbHz;
    const isFast = frequencyHz >= STANDARD_HZ + 1;
    const cycles = dividerFor(clockHz, Math.min(frequencyHz, FAST_HZ) | 0);
    const prescaler = Math.max(smallestPrescaler(clockHz), dividerFor(cycles, LONGEST_PERIOD_TICKS));
    if (prescaler > LARGEST_PRESCALER) return Status.invalidArgument;
    const ticks = dividerFor(cycles, prescaler);
    const high = isFast ? (ticks / 3) | 0 : ticks >> 1;
    const period = field(I2C_TIMINGR.SCLH, high - 1) | field(I2C_TIMINGR.SCLL, ticks - high - 1);
    this.#timing = dataTiming(clockHz, prescaler, isFast) | period;
    return Math.floor(clockHz / (prescaler * ticks));
  }

  protected restart(): void {
    resetUnit(this.resources.bus, this.lease.unit);
    this.lease.write(I2C.TIMINGR, this.#timing);
    this.lease.write(I2C.CR1, I2C_CR1.PE);
  }

  protected transact(address: number, tx: Uint8Array, rx: Uint8Array): number {
    let status: number = Status.ok;
    const header = address << 1;
    if (tx.length > 0 || rx.length === 0) status = this.#move(header, tx, rx.length === 0);
    if (status === Status.ok && rx.length > 0) status = this.#move(header | I2C_CR2.RD_WRN, rx, true);
    return this.#finish(status);
  }

  /** One half of a transaction, from its START to its STOP, or to where a repeated START may follow. */
  #move(header: number, bytes: Uint8Array, isLast: boolean): number {
    const { lease } = this;
    const isReading = (header & I2C_CR2.RD_WRN) !== 0;
    this.#order(header | I2C_CR2.START, bytes.length, isLast);
    for (let index = 0; index < bytes.length; index++) {
      if (index > 0 && index % MOST_BYTES === 0) {
        const status = this.#await(I2C_ISR.TCR, index);
        if (status !== Status.ok) return status;
        this.#order(header, bytes.length - index, isLast);
      }
      const status = this.#await(isReading ? I2C_ISR.RXNE : I2C_ISR.TXIS, index);
      if (status !== Status.ok) return status;
      if (isReading) bytes[index] = lease.read(I2C.RXDR);
      else lease.write(I2C.TXDR, bytes[index]);
    }
    return this.#await(isLast ? I2C_ISR.STOPF : I2C_ISR.TC, bytes.length);
  }

  #order(header: number, left: number, isLast: boolean): void {
    const ending = isLast ? I2C_CR2.AUTOEND : 0;
    const count = field(I2C_CR2.NBYTES, Math.min(left, MOST_BYTES));
    this.lease.write(I2C.CR2, header | count | (left > MOST_BYTES ? I2C_CR2.RELOAD : ending));
  }

  /** The unit asks for the first byte only once the address has been acknowledged. */
  #await(flag: number, bytesMoved: number): number {
    const address = this.lease.unit.base + I2C.ISR;
    if (!this.resources.waitWhile(address, flag | I2C_ISR.NACKF | I2C_ISR.ARLO, 0, TIMEOUT_US))
      return Status.timedOut;
    const status = this.lease.read(I2C.ISR);
    if ((status & I2C_ISR.ARLO) !== 0) return Status.ioError;
    if ((status & I2C_ISR.NACKF) === 0) return Status.ok;
    return bytesMoved === 0 ? Status.noDevice : Status.ioError;
  }

  /** After a refusal, the unit sends a STOP by itself. A reset then drops any byte that waits to be sent. */
  #finish(status: number): number {
    const { lease } = this;
    if (status === Status.ok) {
      lease.write(I2C.ICR, I2C_ICR.STOPCF);
      return status;
    }
    const wasRefused = (lease.read(I2C.ISR) & I2C_ISR.NACKF) !== 0;
    const hasEnded =
      !wasRefused || this.resources.waitWhile(lease.unit.base + I2C.ISR, I2C_ISR.STOPF, 0, TIMEOUT_US);
    this.restart();
    return hasEnded ? status : Status.timedOut;
  }
}
