import {
  type I2cRequest,
  type I2cSlavePort,
  type Interrupts,
  isI2cSlaveAddress,
  isInRam,
  type PowerPort,
  Status,
} from "@solder-os/hal";
import { ANY, GPIO_PIN_CNF } from "../registers/common.js";
import { TWIS, TWIS_CONFIG, TWIS_ENABLE } from "../registers/nrf52.js";
import type { NrfPin } from "./gpio.js";
import type { Claim } from "./instances.js";
import { dmaAddress, interruptBitOf, type Peripheral } from "./peripheral.js";

const LOCK = "I2C slave";
/** A byte's time. Nordic gives no figure, and the engine is turned off next in any case. */
const STOP_US = 100;

/** The I2C slave. After its address it holds the clock, until a task says that EasyDMA has an array. */
export class Twis implements I2cSlavePort {
  readonly #claim: Claim;
  readonly #twis: Peripheral;
  readonly #interrupts: Interrupts;
  readonly #power: PowerPort;
  readonly #scl: number;
  readonly #sda: number;
  readonly #dmaLimit: number;
  /** EasyDMA cannot read flash, so a constant table goes through here. */
  readonly #staging = new Uint8Array(255);
  /** Keeps the array alive while EasyDMA has it. */
  #bytes: Uint8Array = this.#staging;
  #handler: (() => void) | undefined;
  #request: I2cRequest | undefined;
  /** The register that will hold the count of the running message, or 0. */
  #amount = 0;
  #count = 0;
  #isListening = false;
  #closed = false;

  constructor(
    claim: Claim,
    interrupts: Interrupts,
    power: PowerPort,
    scl: NrfPin,
    sda: NrfPin,
    dmaLimit: number,
  ) {
    this.#claim = claim;
    this.#twis = claim.peripheral;
    this.#interrupts = interrupts;
    this.#power = power;
    this.#dmaLimit = dmaLimit;
    for (const pin of claim.pins) pin?.configure(GPIO_PIN_CNF.DRIVE_S0D1 | GPIO_PIN_CNF.PULL_Pullup);
    this.#scl = scl.number;
    this.#sda = sda.number;
  }

  listen(address: number, hearsGeneralCall: boolean): number {
    if (this.#closed) return Status.closed;
    if (!isI2cSlaveAddress(address)) return Status.invalidArgument;
    const twis = this.#twis;
    const state = this.#interrupts.mask();
    this.#turnOff();
    twis.write(TWIS.PSEL_SCL, this.#scl);
    twis.write(TWIS.PSEL_SDA, this.#sda);
    twis.write(TWIS.ADDRESS0, address);
    twis.write(TWIS.ADDRESS1, 0);
    twis.write(TWIS.CONFIG, TWIS_CONFIG.ADDRESS0 | (hearsGeneralCall ? TWIS_CONFIG.ADDRESS1 : 0));
    twis.write(TWIS.ORC, 0xff);
    twis.write(ANY.SHORTS, 0);
    this.#turnOn();
    if (!this.#isListening) this.#power.lockDeepSleep(LOCK);
    this.#isListening = true;
    this.#interrupts.setHandler(twis.interrupt, () => this.#serve());
    this.#interrupts.enable(twis.interrupt);
    this.#interrupts.restore(state);
    return Status.ok;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  request(): I2cRequest | undefined {
    return this.#request;
  }

  startReceive(buffer: Uint8Array): number {
    if (this.#closed) return Status.closed;
    if (this.#request === undefined || this.#request === "readAddressed") return Status.invalidArgument;
    if (buffer.length > this.#dmaLimit) return Status.unsupported;
    this.#bytes = buffer;
    this.#twis.write(TWIS.RXD_PTR, dmaAddress(this.#twis.bus, this.#bytes));
    this.#twis.write(TWIS.RXD_MAXCNT, buffer.length);
    return this.#start(TWIS.TASKS_PREPARERX, TWIS.RXD_AMOUNT);
  }

  startSend(bytes: Uint8Array): number {
    if (this.#closed) return Status.closed;
    if (this.#request !== "readAddressed") return Status.invalidArgument;
    const staged = !isInRam(dmaAddress(this.#twis.bus, bytes));
    if (bytes.length > (staged ? this.#staging.length : this.#dmaLimit)) return Status.unsupported;
    if (staged) this.#staging.set(bytes);
    this.#bytes = staged ? this.#staging : bytes;
    this.#twis.write(TWIS.TXD_PTR, dmaAddress(this.#twis.bus, this.#bytes));
    this.#twis.write(TWIS.TXD_MAXCNT, bytes.length);
    return this.#start(TWIS.TASKS_PREPARETX, TWIS.TXD_AMOUNT);
  }

  result(): number {
    if (this.#closed) return Status.closed;
    return this.#amount === 0 ? this.#count : Status.wouldBlock;
  }

  abort(): void {
    if (!this.#isListening) return;
    const state = this.#interrupts.mask();
    this.#turnOff();
    this.#turnOn();
    this.#interrupts.restore(state);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#interrupts.disable(this.#twis.interrupt);
    this.#turnOff();
    if (this.#isListening) this.#power.unlockDeepSleep(LOCK);
    this.#isListening = false;
    this.#claim.release();
  }

  #start(task: number, amount: number): number {
    const state = this.#interrupts.mask();
    this.#request = undefined;
    this.#amount = amount;
    this.#twis.trigger(task);
    this.#watch(true);
    this.#interrupts.restore(state);
    return Status.ok;
  }

  #turnOff(): void {
    if (this.#amount !== 0) this.#twis.run(TWIS.TASKS_STOP, TWIS.EVENTS_STOPPED, STOP_US);
    this.#claim.disable();
    this.#request = undefined;
    this.#amount = 0;
    this.#count = 0;
  }

  #turnOn(): void {
    this.#twis.clear(TWIS.EVENTS_STOPPED);
    this.#twis.clear(TWIS.EVENTS_READ);
    this.#twis.clear(TWIS.EVENTS_WRITE);
    this.#claim.enable(TWIS_ENABLE.ENABLE_Enabled);
    this.#watch(true);
  }

  #watch(isOn: boolean): void {
    const requests = interruptBitOf(TWIS.EVENTS_READ) | interruptBitOf(TWIS.EVENTS_WRITE);
    this.#twis.write(isOn ? ANY.INTENSET : ANY.INTENCLR, requests | interruptBitOf(TWIS.EVENTS_STOPPED));
  }

  /** A STOP ends a message, and so does the next request. An overflow or an over-read needs no answer. */
  #serve(): void {
    const twis = this.#twis;
    if (this.#request !== undefined) return;
    const request = this.#takeRequest();
    if (request === undefined && !twis.happened(TWIS.EVENTS_STOPPED)) return;
    twis.clear(TWIS.EVENTS_STOPPED);
    if (this.#amount !== 0) this.#count = twis.read(this.#amount) | 0;
    this.#amount = 0;
    this.#request = request;
    if (request !== undefined) this.#watch(false);
    this.#handler?.();
  }

  #takeRequest(): I2cRequest | undefined {
    const twis = this.#twis;
    const isRead = twis.happened(TWIS.EVENTS_READ);
    if (!isRead && !twis.happened(TWIS.EVENTS_WRITE)) return undefined;
    twis.clear(isRead ? TWIS.EVENTS_READ : TWIS.EVENTS_WRITE);
    if (isRead) return "readAddressed";
    return twis.read(TWIS.MATCH) === 0 ? "writeAddressed" : "writeGeneral";
  }
}
