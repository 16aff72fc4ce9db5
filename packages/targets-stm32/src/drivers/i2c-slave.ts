import { type I2cPins, type I2cRequest, type I2cSlavePort, isI2cSlaveAddress, Status } from "@solder-os/hal";
import { resetUnit } from "../rcc.js";
import type { Lease, Resources } from "../resources.js";
import { type I2cRoutes, leaseI2c } from "./i2c.js";

const LOCK = "I2C slave";
const FILL = 0xff;

/** While a request waits, the unit holds the clock and raises no interrupt. */
export const Phase = { listening: 0, waiting: 1, receiving: 2, sending: 3 } as const;

/** What both versions of the slave share. They take an interrupt for each byte, and a late one only slows the bus. */
export abstract class Stm32I2cSlave implements I2cSlavePort {
  protected readonly resources: Resources;
  protected readonly lease: Lease;
  /** The bytes that have gone through the data register, whether or not the array had room for them. */
  protected count = 0;
  #handler: (() => void) | undefined = undefined;
  /** 0 until `listen`. */
  #address = 0;
  #hearsGeneralCall = false;
  #phase: number = Phase.listening;
  #request: I2cRequest | undefined = undefined;
  #rx: Uint8Array = new Uint8Array(0);
  #tx: Uint8Array = new Uint8Array(0);
  #length = 0;

  constructor(resources: Resources, pins: I2cPins, routes: I2cRoutes) {
    this.resources = resources;
    this.lease = leaseI2c(resources, pins, routes);
  }

  /** How many interrupts it takes, from the unit's own on. */
  protected abstract get interruptCount(): number;
  /** The unit has been reset. */
  protected abstract setUp(address: number, hearsGeneralCall: boolean): void;
  /** Chooses the events that interrupt. */
  protected abstract watch(phase: number): void;
  protected abstract takeRequest(): I2cRequest | undefined;
  /** Lets the master go on. */
  protected abstract begin(isSending: boolean): void;
  /** Serves one event, and returns whether the message has ended. */
  protected abstract advance(isSending: boolean): boolean;

  listen(address: number, hearsGeneralCall: boolean): number {
    if (!this.lease.held) return Status.closed;
    if (!isI2cSlaveAddress(address)) return Status.invalidArgument;
    if (this.#address === 0) this.#takeInterrupts();
    this.#address = address | 0;
    this.#hearsGeneralCall = hearsGeneralCall;
    this.abort();
    return Status.ok;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  request(): I2cRequest | undefined {
    return this.#request;
  }

  startReceive(buffer: Uint8Array): number {
    if (!this.lease.held) return Status.closed;
    if (this.#request === undefined || this.#request === "readAddressed") return Status.invalidArgument;
    this.#rx = buffer;
    return this.#start(Phase.receiving, buffer.length);
  }

  startSend(bytes: Uint8Array): number {
    if (!this.lease.held) return Status.closed;
    if (this.#request !== "readAddressed") return Status.invalidArgument;
    this.#tx = bytes;
    return this.#start(Phase.sending, bytes.length);
  }

  result(): number {
    if (!this.lease.held) return Status.closed;
    return this.#phase >= Phase.receiving ? Status.wouldBlock : Math.min(this.count, this.#length);
  }

  abort(): void {
    if (!this.lease.held || this.#address === 0) return;
    const { bus, interrupts } = this.resources;
    const state = interrupts.mask();
    resetUnit(bus, this.lease.unit);
    this.setUp(this.#address, this.#hearsGeneralCall);
    this.#enter(Phase.listening, undefined);
    interrupts.restore(state);
  }

  close(): void {
    if (!this.lease.held) return;
    if (this.#address !== 0) {
      for (let index = 0; index < this.interruptCount; index++)
        this.resources.interrupts.disable(this.lease.unit.interrupt + index);
      this.resources.power.unlockDeepSleep(LOCK);
    }
    this.#request = undefined;
    this.lease.release();
  }

  protected store(byte: number): void {
    if (this.count < this.#length) this.#rx[this.count] = byte;
    this.count = (this.count + 1) | 0;
  }

  protected nextByte(): number {
    const byte = this.count < this.#length ? this.#tx[this.count] : FILL;
    this.count = (this.count + 1) | 0;
    return byte;
  }

  #takeInterrupts(): void {
    const { interrupts, power } = this.resources;
    power.lockDeepSleep(LOCK);
    for (let index = 0; index < this.interruptCount; index++) {
      interrupts.setHandler(this.lease.unit.interrupt + index, () => this.#serve());
      interrupts.enable(this.lease.unit.interrupt + index);
    }
  }

  #start(phase: number, length: number): number {
    const state = this.resources.interrupts.mask();
    this.count = 0;
    this.#length = length;
    this.begin(phase === Phase.sending);
    this.#enter(phase, undefined);
    this.resources.interrupts.restore(state);
    return Status.ok;
  }

  #enter(phase: number, request: I2cRequest | undefined): void {
    this.#phase = phase;
    this.#request = request;
    this.watch(phase);
  }

  #serve(): void {
    if (this.#phase === Phase.waiting) return;
    if (this.#phase === Phase.listening) {
      const request = this.takeRequest();
      if (request === undefined) return;
      this.#enter(Phase.waiting, request);
    } else {
      if (!this.advance(this.#phase === Phase.sending)) return;
      this.#enter(Phase.listening, undefined);
    }
    this.#handler?.();
  }
}
