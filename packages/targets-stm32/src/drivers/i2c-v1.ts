import { type I2cPins, Status } from "@solder-os/hal";
import { dividerFor } from "../fields.js";
import { resetUnit } from "../rcc.js";
import { I2C, I2C_CCR, I2C_CR1, I2C_SR1 } from "../registers.js";
import type { Resources } from "../resources.js";
import { FAST_HZ, type I2cRoutes, STANDARD_HZ, Stm32I2c, TIMEOUT_US } from "./i2c.js";

/** By ST's errata, a repeated start's set-up time can be too short in standard mode above this. */
const SAFE_STANDARD_HZ = 88_000;

/** The controller of the F1 and the F4. */
export class I2cV1 extends Stm32I2c {
  #clockControl = 0;

  constructor(resources: Resources, pins: I2cPins, routes: I2cRoutes) {
    super(resources, pins, routes);
    this.configure(STANDARD_HZ);
  }

  protected chooseRate(frequencyHz: number): number {
    const fast = frequencyHz >= STANDARD_HZ + 1;
    const wantedHz = Math.min(frequencyHz, fast ? FAST_HZ : SAFE_STANDARD_HZ) | 0;
    // The clock is high for one count of CCR, and low for one, or for two in fast mode.
    const counts = fast ? 3 : 2;
    const clockHz = this.resources.apbHz;
    const divider = dividerFor(clockHz, wantedHz * counts);
    if (divider > I2C_CCR.CCR) return Status.invalidArgument;
    this.#clockControl = divider | (fast ? I2C_CCR.F_S : 0);
    return Math.floor(clockHz / (divider * counts));
  }

  protected transact(address: number, tx: Uint8Array, rx: Uint8Array): number {
    let status: number = Status.ok;
    if (tx.length > 0 || rx.length === 0) status = this.#send(address, tx);
    if (status === Status.ok && rx.length > 0) status = this.#receive(address, rx);
    else if (status === Status.ok) this.#control(I2C_CR1.STOP);
    return this.#finish(status);
  }

  protected restart(): void {
    const { lease } = this;
    const megahertz = Math.floor(this.resources.apbHz / 1_000_000);
    const riseNs = (this.#clockControl & I2C_CCR.F_S) !== 0 ? 300 : 1000;
    resetUnit(this.resources.bus, lease.unit);
    lease.write(I2C.CR2, megahertz);
    lease.write(I2C.CCR, this.#clockControl);
    lease.write(I2C.TRISE, Math.floor((megahertz * riseNs) / 1000) + 1);
    this.#control(0);
  }

  /** Leaves ADDR set, which holds the clock low until `#proceed`. */
  #address(header: number): number {
    this.#control(I2C_CR1.START | I2C_CR1.ACK);
    const status = this.#await(I2C_SR1.SB, Status.ioError);
    if (status !== Status.ok) return status;
    this.lease.write(I2C.DR, header);
    return this.#await(I2C_SR1.ADDR, Status.noDevice);
  }

  /** Reading SR2 after SR1 clears ADDR. */
  #proceed(): void {
    this.lease.read(I2C.SR2);
  }

  #send(address: number, tx: Uint8Array): number {
    let status = this.#address(address << 1);
    if (status === Status.ok) this.#proceed();
    for (let index = 0; index < tx.length && status === Status.ok; index++) {
      this.lease.write(I2C.DR, tx[index]);
      status = this.#await(I2C_SR1.BTF, Status.ioError);
    }
    return status;
  }

  /**
   * The unit reads two bytes ahead, so the last NACK and the STOP must be ordered early. The manual has one recipe
   * for one byte, one for two, and one for more. The last two act while BTF holds the clock, so they have no race.
   */
  #receive(address: number, rx: Uint8Array): number {
    let status = this.#address((address << 1) | 1);
    if (status !== Status.ok) return status;
    if (rx.length === 1) return this.#receiveOne(rx);
    const position = rx.length === 2 ? I2C_CR1.POS : 0;
    if (rx.length === 2) this.#control(position);
    this.#proceed();
    for (let index = 0; index < rx.length && status === Status.ok; index++) {
      const left = rx.length - index;
      status = this.#await(left === 2 || left === 3 ? I2C_SR1.BTF : I2C_SR1.RxNE, Status.ioError);
      if (status !== Status.ok) break;
      if (left === 3) this.#control(0);
      if (left === 2) this.#control(position | I2C_CR1.STOP);
      rx[index] = this.lease.read(I2C.DR);
    }
    return status;
  }

  #receiveOne(rx: Uint8Array): number {
    this.#control(0);
    // Masked, because a STOP that came after the byte would let a second one be clocked.
    const state = this.resources.interrupts.mask();
    this.#proceed();
    this.#control(I2C_CR1.STOP);
    this.resources.interrupts.restore(state);
    const status = this.#await(I2C_SR1.RxNE, Status.ioError);
    if (status === Status.ok) rx[0] = this.lease.read(I2C.DR);
    return status;
  }

  /** Waits for the STOP. A fault of the bus is cured by a reset of the unit. */
  #finish(status: number): number {
    const { lease } = this;
    if (status === Status.timedOut || (lease.read(I2C.SR1) & I2C_SR1.ARLO) !== 0) {
      this.restart();
      return status;
    }
    if (status !== Status.ok) {
      this.#control(I2C_CR1.STOP);
      lease.write(I2C.SR1, 0);
    }
    if (this.resources.waitWhile(lease.unit.base + I2C.CR1, I2C_CR1.STOP, I2C_CR1.STOP, TIMEOUT_US))
      return status;
    this.restart();
    return Status.timedOut;
  }

  /**
   * `refusal` is the status for a missing acknowledgement. BERR is not heeded: by ST's errata a controller may raise
   * it with no cause, and the transfer goes on unharmed.
   */
  #await(flag: number, refusal: number): number {
    const { lease } = this;
    if (!this.resources.waitWhile(lease.unit.base + I2C.SR1, flag | I2C_SR1.AF | I2C_SR1.ARLO, 0, TIMEOUT_US))
      return Status.timedOut;
    const status = lease.read(I2C.SR1);
    if ((status & I2C_SR1.ARLO) !== 0) return Status.ioError;
    return (status & I2C_SR1.AF) !== 0 ? refusal : Status.ok;
  }

  #control(bits: number): void {
    this.lease.write(I2C.CR1, I2C_CR1.PE | bits);
  }
}
