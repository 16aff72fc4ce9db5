import { type Bus, type Interrupts, type SerialPort, Status } from "@solder-os/hal";
import { USART_CR1, USART_SR } from "../registers.js";
import type { Unit } from "../units.js";
import { pollUntil } from "../waiting.js";

const WATCHING = USART_CR1.RXNEIE | USART_CR1.TXEIE;
const DRAIN_POLLS = 4000;

/** A USART's registers, without its pins: all that a console needs. Its versions have their flags in the same bits. */
export abstract class Stm32Usart implements SerialPort {
  protected readonly bus: Bus;
  protected readonly unit: Unit;
  protected readonly clockHz: number;
  readonly #interrupts: Interrupts;
  readonly #base: number;
  #overrun = false;

  constructor(bus: Bus, interrupts: Interrupts, unit: Unit, clockHz: number) {
    this.bus = bus;
    this.#interrupts = interrupts;
    this.unit = unit;
    this.#base = unit.base;
    this.clockHz = clockHz;
  }

  abstract configure(baudRate: number): number;
  /** Writes CR1, CR2 and CR3, before the first `configure`. */
  abstract setUp(parity: number, stopBits: number, flowControl: number): void;
  /** The offsets of the flags, of CR1, and of the byte to send. */
  protected abstract get statusOffset(): number;
  protected abstract get controlOffset(): number;
  protected abstract get sendOffset(): number;
  /** Reads the byte, and clears the errors that came with it. */
  protected abstract take(status: number): number;

  writeByte(byte: number): number {
    // Masked, because a handler that printed between the test and the write would have its byte overwritten.
    const state = this.#interrupts.mask();
    const ready = (this.read(this.statusOffset) & USART_SR.TXE) !== 0;
    if (ready) this.write(this.sendOffset, byte & 0xff);
    this.#interrupts.restore(state);
    return ready ? Status.ok : Status.wouldBlock;
  }

  /** A byte with a parity or framing error counts as lost. */
  readByte(): number {
    if (this.#overrun) {
      this.#overrun = false;
      return Status.overrun;
    }
    const status = this.read(this.statusOffset);
    if ((status & (USART_SR.RXNE | USART_SR.ORE)) === 0) return Status.wouldBlock;
    // An overrun alone also interrupts, and must be cleared.
    const byte = this.take(status) & 0xff;
    if ((status & (USART_SR.RXNE | USART_SR.PE | USART_SR.FE)) !== USART_SR.RXNE) return Status.overrun;
    // That was the byte from before the loss.
    this.#overrun = (status & USART_SR.ORE) !== 0;
    return byte;
  }

  isDrained(): boolean {
    return (this.read(this.statusOffset) & USART_SR.TC) !== 0;
  }

  /** Waits for about two bytes at 115,200 baud, and returns whether every byte has left. */
  drainBriefly(): boolean {
    return pollUntil(this.bus, this.#base + this.statusOffset, USART_SR.TC, USART_SR.TC, DRAIN_POLLS);
  }

  /** Whether a handler waits for room in the transmitter. */
  hasMoreToSend(): boolean {
    return (this.read(this.controlOffset) & USART_CR1.TXEIE) !== 0;
  }

  setHandler(handler: () => void): void {
    this.#interrupts.setHandler(this.unit.interrupt, handler);
    this.#interrupts.enable(this.unit.interrupt);
  }

  watch(readable: boolean, writable: boolean): void {
    this.control(WATCHING, (readable ? USART_CR1.RXNEIE : 0) | (writable ? USART_CR1.TXEIE : 0));
  }

  stop(): void {
    this.write(this.controlOffset, 0);
  }

  /** With 16 samples a bit, the divider is simply clocks a bit. Returns -1 if it is out of range. */
  protected dividerFor(baudRate: number): number {
    const clocksPerBit = ((this.clockHz + (baudRate >> 1)) / baudRate) | 0;
    return baudRate >= 1 && clocksPerBit >= 16 && clocksPerBit <= 0xffff ? clocksPerBit : -1;
  }

  protected control(clear: number, set: number): void {
    const state = this.#interrupts.mask();
    this.write(this.controlOffset, (this.read(this.controlOffset) & ~clear) | set);
    this.#interrupts.restore(state);
  }

  protected read(offset: number): number {
    return this.bus.read32(this.#base + offset);
  }

  protected write(offset: number, value: number): void {
    this.bus.write32(this.#base + offset, value);
  }
}
