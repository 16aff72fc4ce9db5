import { type Bus, type Interrupts, type SerialPort, Status } from "@solder-os/hal";
import type { Stm32Pin } from "./gpio.js";
import { enableClock } from "./rcc.js";
import { BASE, IRQ, RCC, RCC_APB2ENR, USART, USART_CR1, USART_SR } from "./registers.js";

export interface UsartInstance {
  readonly base: number;
  readonly interrupt: number;
  /** The offset of the RCC register that gates its clock, and its bit there. */
  readonly clockRegister: number;
  readonly clockMask: number;
  /** The alternate function that connects a pin to it. */
  readonly alternate: number;
}

export const USART1: UsartInstance = {
  base: BASE.USART1,
  interrupt: IRQ.USART1,
  clockRegister: RCC.APB2ENR,
  clockMask: RCC_APB2ENR.USART1EN,
  alternate: 7,
};

export interface UsartOptions {
  readonly instance: UsartInstance;
  /** The clock of the APB bus that the instance is on. */
  readonly clockHz: number;
  readonly tx: Stm32Pin;
  readonly rx: Stm32Pin;
}

const RUNNING = USART_CR1.UE | USART_CR1.TE | USART_CR1.RE;

export class Stm32Usart implements SerialPort {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #options: UsartOptions;
  readonly #base: number;

  constructor(bus: Bus, interrupts: Interrupts, options: UsartOptions) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#options = options;
    this.#base = options.instance.base;
  }

  configure(baudRate: number): number {
    const { instance, clockHz, tx, rx } = this.#options;
    // With 16 samples a bit, BRR is the divider in sixteenths, which is simply clocks a bit.
    const clocksPerBit = ((clockHz + (baudRate >> 1)) / baudRate) | 0;
    if (!(baudRate >= 1 && clocksPerBit >= 16 && clocksPerBit <= 0xffff)) return Status.invalidArgument;
    enableClock(this.#bus, instance.clockRegister, instance.clockMask);
    this.#write(USART.BRR, clocksPerBit);
    this.#write(USART.CR1, this.#read(USART.CR1) | RUNNING);
    tx.configureAlternate(instance.alternate, "push-pull", "none");
    rx.configureAlternate(instance.alternate, "push-pull", "up");
    return Status.ok;
  }

  writeByte(byte: number): number {
    // Masked, because a handler that printed between the test and the write would have its byte overwritten.
    const state = this.#interrupts.mask();
    const ready = (this.#read(USART.SR) & USART_SR.TXE) !== 0;
    if (ready) this.#write(USART.DR, byte & 0xff);
    this.#interrupts.restore(state);
    return ready ? Status.ok : Status.wouldBlock;
  }

  readByte(): number {
    const status = this.#read(USART.SR);
    if ((status & (USART_SR.RXNE | USART_SR.ORE)) === 0) return Status.wouldBlock;
    // An overrun alone also interrupts, and only reading DR clears it.
    const byte = this.#read(USART.DR) & 0xff;
    return (status & USART_SR.RXNE) !== 0 ? byte : Status.wouldBlock;
  }

  isDrained(): boolean {
    return (this.#read(USART.SR) & USART_SR.TC) !== 0;
  }

  setHandler(handler: () => void): void {
    this.#interrupts.setHandler(this.#options.instance.interrupt, handler);
    this.#interrupts.enable(this.#options.instance.interrupt);
  }

  watch(readable: boolean, writable: boolean): void {
    this.#write(USART.CR1, RUNNING | (readable ? USART_CR1.RXNEIE : 0) | (writable ? USART_CR1.TXEIE : 0));
  }

  #read(offset: number): number {
    return this.#bus.read32(this.#base + offset);
  }

  #write(offset: number, value: number): void {
    this.#bus.write32(this.#base + offset, value);
  }
}
