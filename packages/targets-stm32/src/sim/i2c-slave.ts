import { followI2c, type I2cDevice, type Machine, type RegisterBlock, SimError } from "@solder-os/sim";
import { OAR1_ALWAYS_SET } from "../drivers/i2c-slave-v1.js";
import { I2C_CR1 as CR1, I2C_CR2 as CR2, I2C_SR1 as SR1, I2C_SR2 as SR2 } from "../registers.js";
import type { Unit } from "../units.js";
import type { RccModel } from "./rcc.js";

/** Puts a unit's slave on the lines of its pins. Returns the undoing. */
export function joinBus(machine: Machine, { name }: Unit, device: I2cDevice): () => void {
  const lines = { scl: machine.mux.signal(`${name}_scl`), sda: machine.mux.signal(`${name}_sda`) };
  return followI2c(machine.time, lines, device, name);
}

/** The slave's half of the F1's and the F4's unit, from the write of its address until its reset. */
export class I2cSlaveModel implements I2cDevice {
  /** What SR2 shows. */
  details = 0;
  readonly #registers: RegisterBlock;
  readonly #clockHz: () => number;
  /** The data register, then the shift register. */
  readonly #received: number[] = [];
  /** It outlasts a NACK, as on the chip. */
  #toSend: number | undefined;
  #hasSent = false;
  /** A STOP is flagged only after an acknowledgement. */
  #flagsStop = false;

  constructor(registers: RegisterBlock, rcc: RccModel, unit: Unit) {
    if (!registers.has("OAR1", OAR1_ALWAYS_SET)) throw new SimError("bit 14 must be set");
    this.#registers = registers;
    this.#clockHz = () => rcc.clockHz(unit);
  }

  start(address: number, reading: boolean): boolean {
    const registers = this.#registers;
    const isGeneral = address === 0 && !reading && registers.has("CR1", CR1.ENGC);
    const isOwn = address === registers.field("OAR1", 0xfe);
    if (!registers.has("CR1", CR1.ACK) || !(isGeneral || isOwn) || this.#clockHz() === 0) return false;
    if (registers.field("CR2", CR2.FREQ) !== Math.floor(this.#clockHz() / 1e6))
      throw new SimError("CR2.FREQ is not the bus's clock");
    this.details = (reading ? SR2.TRA : 0) | (isGeneral ? SR2.GENCALL : 0);
    this.#hasSent = false;
    this.#flagsStop = true;
    registers.setBits("SR1", SR1.TxE, false);
    registers.setBits("SR1", SR1.ADDR);
    return true;
  }

  isReady(): boolean {
    if (this.#registers.has("SR1", SR1.ADDR)) return false;
    if (!(this.details & SR2.TRA)) return this.#received.length < 2;
    if (this.#toSend === undefined) this.#registers.setBits("SR1", SR1.TxE | (this.#hasSent ? SR1.BTF : 0));
    return this.#toSend !== undefined;
  }

  write(byte: number): boolean {
    this.#received.push(byte);
    this.#showReceived();
    return this.#registers.has("CR1", CR1.ACK);
  }

  read(): number {
    const byte = this.#toSend ?? 0xff;
    this.#toSend = undefined;
    this.#hasSent = true;
    this.#registers.setBits("SR1", SR1.TxE);
    return byte;
  }

  refused(): void {
    this.#flagsStop = false;
    this.#registers.setBits("SR1", SR1.AF);
  }

  stop(): void {
    if (this.#flagsStop) this.#registers.setBits("SR1", SR1.STOPF);
    this.#flagsStop = false;
    this.#registers.setBits("SR1", SR1.TxE, false);
  }

  /** A write to DR. */
  put(byte: number): void {
    if (this.#toSend !== undefined) throw new SimError("it overwrites a byte that has not been sent");
    this.#toSend = byte;
    this.#registers.setBits("SR1", SR1.BTF | SR1.TxE, false);
  }

  /** A read of DR. */
  take(): number {
    const byte = this.#received.shift();
    if (byte === undefined) throw new SimError("nothing has been received");
    this.#showReceived();
    return byte;
  }

  #showReceived(): void {
    this.#registers.setBits("SR1", SR1.RxNE, this.#received.length > 0);
    this.#registers.setBits("SR1", SR1.BTF, this.#received.length > 1);
  }
}
