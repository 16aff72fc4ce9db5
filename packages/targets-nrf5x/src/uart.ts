import { type Bus, type Interrupts, type SerialPort, Status } from "@solder-os/hal";
import type { NrfPin } from "./gpio.js";
import { BASE, IRQ, UART, UART_ENABLE, UART_INTEN } from "./registers.js";

export interface UartPins {
  readonly tx: NrfPin;
  readonly rx: NrfPin;
}

/** BAUDRATE holds the rate as a 32-bit fraction of 16 MHz, of which the top 20 bits count. */
function baudRateSetting(baudRate: number): number {
  // baudRate * 2 ** 20 / 16e6, rounded to the nearest, in terms that fit 31 bits.
  return (((baudRate * 1024 + 7812) / 15_625) | 0) << 12;
}

/** UART0, without EasyDMA. */
export class NrfUart implements SerialPort {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #tx: NrfPin;
  readonly #rx: NrfPin;
  /** TXDRDY says that a byte has gone, so it is not set before the first one. */
  #hasSent = false;

  constructor(bus: Bus, interrupts: Interrupts, pins: UartPins) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#tx = pins.tx;
    this.#rx = pins.rx;
  }

  configure(baudRate: number): number {
    if (!(baudRate >= 1200 && baudRate <= 1_000_000)) return Status.invalidArgument;
    this.#tx.configureOutput(true, "push-pull");
    this.#rx.configureInput("up");
    this.#write(UART.PSELTXD, this.#tx.number);
    this.#write(UART.PSELRXD, this.#rx.number);
    this.#write(UART.BAUDRATE, baudRateSetting(baudRate));
    this.#write(UART.ENABLE, UART_ENABLE.ENABLE_Enabled);
    this.#write(UART.TASKS_STARTTX, 1);
    this.#write(UART.TASKS_STARTRX, 1);
    return Status.ok;
  }

  writeByte(byte: number): number {
    // Masked, because a handler that printed between the two writes would wait for an event that cannot come.
    const state = this.#interrupts.mask();
    const ready = this.isDrained();
    if (ready) {
      this.#hasSent = true;
      this.#write(UART.EVENTS_TXDRDY, 0);
      this.#write(UART.TXD, byte);
    }
    this.#interrupts.restore(state);
    return ready ? Status.ok : Status.wouldBlock;
  }

  readByte(): number {
    if (this.#read(UART.EVENTS_RXDRDY) === 0) return Status.wouldBlock;
    // Cleared first: reading RXD raises the event again if the FIFO holds more.
    this.#write(UART.EVENTS_RXDRDY, 0);
    return this.#read(UART.RXD) & 0xff;
  }

  isDrained(): boolean {
    return !this.#hasSent || this.#read(UART.EVENTS_TXDRDY) !== 0;
  }

  setHandler(handler: () => void): void {
    this.#interrupts.setHandler(IRQ.UART0, handler);
    this.#interrupts.enable(IRQ.UART0);
  }

  watch(readable: boolean, writable: boolean): void {
    this.#write(readable ? UART.INTENSET : UART.INTENCLR, UART_INTEN.RXDRDY);
    this.#write(writable ? UART.INTENSET : UART.INTENCLR, UART_INTEN.TXDRDY);
  }

  #read(offset: number): number {
    return this.#bus.read32(BASE.UART0 + offset);
  }

  #write(offset: number, value: number): void {
    this.#bus.write32(BASE.UART0 + offset, value);
  }
}
