import { type I2cDevice, type RegisterBlock, SimError } from "@solder-os/sim";
import { field } from "../fields.js";
import { I2C_CR1, I2C_OAR1, I2C_TIMINGR, I2C_ISR as ISR } from "../g0-l4-registers.js";

/** The bus's longest rise with its data set-up time, in standard mode. */
const SET_UP_NS = 1250;

/** The slave's half of the G0's and the L4's unit, from the write of its address until its reset. */
export class I2cSlaveV2Model implements I2cDevice {
  readonly #registers: RegisterBlock;
  readonly #clockHz: () => number;
  #isInvolved = false;

  constructor(registers: RegisterBlock, clockHz: () => number) {
    this.#registers = registers;
    this.#clockHz = clockHz;
  }

  start(address: number, reading: boolean): boolean {
    const registers = this.#registers;
    const isGeneral = address === 0 && !reading && registers.has("CR1", I2C_CR1.GCEN);
    const isOwn = registers.has("OAR1", I2C_OAR1.OA1EN) && address === registers.field("OAR1", 0xfe);
    if (!registers.has("CR1", I2C_CR1.PE) || !(isGeneral || isOwn) || this.#clockHz() === 0) return false;
    this.#checkTiming();
    this.#isInvolved = true;
    registers.setBits("ISR", ISR.DIR | ISR.ADDCODE | ISR.TXIS, false);
    registers.setBits("ISR", ISR.ADDR | (reading ? ISR.DIR : 0) | field(ISR.ADDCODE, address));
    return true;
  }

  isReady(): boolean {
    const registers = this.#registers;
    if (registers.has("ISR", ISR.ADDR)) return false;
    if (!registers.has("ISR", ISR.DIR) || !registers.has("ISR", ISR.TXE)) return true;
    registers.setBits("ISR", ISR.TXIS);
    return false;
  }

  /** The unit holds the clock before its acknowledgement, while the last byte is unread. */
  hasRoom(): boolean {
    return !this.#registers.has("ISR", ISR.RXNE);
  }

  write(byte: number): boolean {
    this.#registers.set("RXDR", byte);
    this.#registers.setBits("ISR", ISR.RXNE);
    return true;
  }

  /** The unit asks for the next byte as it starts on this one. If the master wants no more, that stays in TXDR. */
  read(): number {
    this.#registers.setBits("ISR", ISR.TXE | ISR.TXIS);
    return this.#registers.get("TXDR");
  }

  refused(): void {
    this.#registers.setBits("ISR", ISR.NACKF);
  }

  stop(): void {
    if (this.#isInvolved) this.#registers.setBits("ISR", ISR.STOPF);
    this.#isInvolved = false;
  }

  #checkTiming(): void {
    const [prescaler, ticks] = [I2C_TIMINGR.PRESC, I2C_TIMINGR.SCLDEL].map(
      (mask) => this.#registers.field("TIMINGR", mask) + 1,
    );
    if ((prescaler * ticks * 1e9) / this.#clockHz() + 0.01 < SET_UP_NS)
      throw new SimError("TIMINGR breaks the bus's timing");
  }
}
