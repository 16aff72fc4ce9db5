import type { I2cRequest } from "@solder-os/hal";
import { I2C, I2C_CR1, I2C_ICR, I2C_ISR, I2C_OAR1 } from "../g0-l4-registers.js";
import { Phase, Stm32I2cSlave } from "./i2c-slave.js";
import { dataTiming, smallestPrescaler } from "./i2c-v2.js";

const ENDINGS = I2C_ISR.ADDR | I2C_ISR.STOPF | I2C_ISR.NACKF;
const ENDING_EVENTS = I2C_CR1.ADDRIE | I2C_CR1.STOPIE | I2C_CR1.NACKIE;

function eventsOf(phase: number): number {
  if (phase === Phase.listening) return I2C_CR1.ADDRIE;
  if (phase === Phase.waiting) return 0;
  return ENDING_EVENTS | (phase === Phase.sending ? I2C_CR1.TXIE : I2C_CR1.RXIE);
}

/** The slave of the G0 and the L4. It holds the clock until ADDR is cleared. */
export class I2cSlaveV2 extends Stm32I2cSlave {
  #control = 0;

  protected get interruptCount(): number {
    return 1;
  }

  /** The set-up time of standard mode suits a faster master too, since the unit stretches the clock to make it. */
  protected setUp(address: number, hearsGeneralCall: boolean): void {
    const { apbHz } = this.resources;
    this.lease.write(I2C.TIMINGR, dataTiming(apbHz, smallestPrescaler(apbHz), false));
    this.lease.write(I2C.OAR1, I2C_OAR1.OA1EN | (address << 1));
    this.#control = I2C_CR1.PE | (hearsGeneralCall ? I2C_CR1.GCEN : 0);
  }

  protected watch(phase: number): void {
    this.lease.write(I2C.CR1, this.#control | eventsOf(phase));
  }

  protected takeRequest(): I2cRequest | undefined {
    const status = this.lease.read(I2C.ISR);
    if ((status & I2C_ISR.ADDR) === 0) return undefined;
    if ((status & I2C_ISR.DIR) !== 0) return "readAddressed";
    return (status & I2C_ISR.ADDCODE) === 0 ? "writeGeneral" : "writeAddressed";
  }

  /** Drops what the last message left: its flags, and a byte that was loaded ahead of the master's NACK. */
  protected begin(): void {
    this.lease.write(I2C.ISR, I2C_ISR.TXE);
    this.lease.write(I2C.ICR, I2C_ICR.NACKCF | I2C_ICR.STOPCF | I2C_ICR.ADDRCF);
  }

  protected advance(isSending: boolean): boolean {
    const status = this.lease.read(I2C.ISR);
    if ((status & I2C_ISR.RXNE) !== 0) {
      this.store(this.lease.read(I2C.RXDR));
    } else if ((status & ENDINGS) !== 0) {
      if (isSending && (status & I2C_ISR.TXE) === 0) this.count = (this.count - 1) | 0;
      return true;
    } else if (isSending && (status & I2C_ISR.TXIS) !== 0) {
      this.lease.write(I2C.TXDR, this.nextByte());
    }
    return false;
  }
}
