import type { I2cRequest } from "@solder-os/hal";
import { I2C, I2C_CR1, I2C_CR2, I2C_SR1, I2C_SR2 } from "../registers.js";
import { Phase, Stm32I2cSlave } from "./i2c-slave.js";

/** ST's driver sets this bit of OAR1 with every address. No SVD names it. */
export const OAR1_ALWAYS_SET = 1 << 14;
const ENDINGS = I2C_SR1.ADDR | I2C_SR1.STOPF | I2C_SR1.AF | I2C_SR1.BERR | I2C_SR1.ARLO;

/** The slave of the F1 and the F4. */
export class I2cSlaveV1 extends Stm32I2cSlave {
  /** The master's last NACK counts as an error, and errors have the interrupt after that of events. */
  protected get interruptCount(): number {
    return 2;
  }

  protected setUp(address: number, hearsGeneralCall: boolean): void {
    const { lease } = this;
    const control = I2C_CR1.PE | (hearsGeneralCall ? I2C_CR1.ENGC : 0);
    this.watch(Phase.waiting);
    lease.write(I2C.OAR1, OAR1_ALWAYS_SET | (address << 1));
    // ACK stays clear while the unit is off.
    lease.write(I2C.CR1, control);
    lease.write(I2C.CR1, control | I2C_CR1.ACK);
  }

  protected watch(phase: number): void {
    let events = phase === Phase.waiting ? 0 : I2C_CR2.ITEVTEN | I2C_CR2.ITERREN;
    if (phase === Phase.receiving) events |= I2C_CR2.ITBUFEN;
    this.lease.write(I2C.CR2, events | ((this.resources.apbHz / 1_000_000) | 0));
  }

  /**
   * Reading the direction from SR2 also clears ADDR. A read still waits, for its first byte. A write goes on until the
   * data and shift registers are full, so a short one may end, and the next address come, before the app answers.
   */
  protected takeRequest(): I2cRequest | undefined {
    const status = this.lease.read(I2C.SR1);
    this.#clearEndings(status);
    if ((status & I2C_SR1.ADDR) === 0) return undefined;
    const details = this.lease.read(I2C.SR2);
    if ((details & I2C_SR2.TRA) !== 0) return "readAddressed";
    return (details & I2C_SR2.GENCALL) !== 0 ? "writeGeneral" : "writeAddressed";
  }

  protected begin(isSending: boolean): void {
    if (!isSending) return;
    // A write to DR clears BTF only after a read of SR1.
    this.lease.read(I2C.SR1);
    this.lease.write(I2C.DR, this.nextByte());
  }

  /** Each byte waits for BTF, and not TxE. One loaded ahead of the master's NACK would open the next read. */
  protected advance(isSending: boolean): boolean {
    const status = this.lease.read(I2C.SR1);
    if (!isSending && (status & I2C_SR1.RxNE) !== 0) {
      this.store(this.lease.read(I2C.DR));
    } else if ((status & ENDINGS) !== 0) {
      this.#clearEndings(status);
      return true;
    } else if (isSending && (status & I2C_SR1.BTF) !== 0) {
      this.lease.write(I2C.DR, this.nextByte());
    }
    return false;
  }

  /** All but ADDR, which is the next message's. A write to CR1 after the read of SR1 clears STOPF. */
  #clearEndings(status: number): void {
    if ((status & I2C_SR1.STOPF) !== 0) this.lease.write(I2C.CR1, this.lease.read(I2C.CR1));
    this.lease.write(I2C.SR1, ~status & 0xffff);
  }
}
