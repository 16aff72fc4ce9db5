import {
  type Bus,
  type Closeable,
  HalError,
  type Interrupts,
  invalidPin,
  type SerialPort,
  type SerialSettings,
  Status,
} from "@solder-os/hal";
import {
  BASE,
  CLOCK_HZ,
  CYCLES_PER_US,
  FPGAIO,
  UART,
  UART_CTRL,
  UART_INT,
  UART_STATE,
  UARTS,
} from "../registers.js";

const RUNNING = UART_CTRL.TXEN | UART_CTRL.RXEN;
/** One byte may be in the shift register, and another in the buffer. */
const BITS_IN_FLIGHT = 20;

/** The number of the UART that has these pins. */
export function findUart({ tx, rx, rts, cts, parity = "none", stopBits = 1 }: SerialSettings): number {
  if (rts !== undefined || cts !== undefined || parity !== "none" || stopBits !== 1)
    throw new HalError("UNSUPPORTED", "the UARTs have no flow control, no parity and only one stop bit");
  const names = UARTS.map((_, index) => `UART${index}_TX`);
  const index = names.indexOf(tx);
  if (index < 0) throw invalidPin(tx, "serial tx", names);
  if (rx !== `UART${index}_RX`) throw invalidPin(rx, `serial rx beside ${tx}`, [`UART${index}_RX`]);
  return index;
}

export class CmsdkUart implements SerialPort, Closeable {
  isClosed = false;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #base: number;
  readonly #interrupt: number;
  /** 0 until the port is started. */
  #drainUs = 0;
  #writtenAt = 0;

  constructor(bus: Bus, interrupts: Interrupts, index: number) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#base = UARTS[index].base;
    this.#interrupt = UARTS[index].interrupt;
  }

  configure(baudRate: number): number {
    if (this.isClosed) return Status.closed;
    const divider = ((CLOCK_HZ + (baudRate >> 1)) / baudRate) | 0;
    if (!(baudRate >= 1 && divider >= 16 && divider <= 0xf_ffff)) return Status.invalidArgument;
    this.#write(UART.BAUDDIV, divider);
    this.#write(UART.CTRL, this.#read(UART.CTRL) | RUNNING);
    this.#drainUs = (((divider * BITS_IN_FLIGHT) / CYCLES_PER_US) | 0) + 1;
    this.#writtenAt = (this.#count() - this.#drainUs) | 0;
    return Status.ok;
  }

  writeByte(byte: number): number {
    if (this.isClosed) return Status.closed;
    // Masked, because a handler that printed between the test and the write would have its byte overwritten.
    const state = this.#interrupts.mask();
    const ready = this.#drainUs > 0 && !this.#has(UART_STATE.TXFULL);
    if (ready) {
      this.#write(UART.DATA, byte & 0xff);
      this.#writtenAt = this.#count();
    }
    this.#interrupts.restore(state);
    return ready ? Status.ok : Status.wouldBlock;
  }

  readByte(): number {
    if (this.isClosed) return Status.closed;
    if (this.#has(UART_STATE.RXOVERRUN)) {
      this.#write(UART.STATE, UART_STATE.RXOVERRUN);
      return Status.overrun;
    }
    return this.#has(UART_STATE.RXFULL) ? this.#read(UART.DATA) & 0xff : Status.wouldBlock;
  }

  /** No flag tells that the shift register is empty, so this goes by the time since the last write. */
  isDrained(): boolean {
    if (this.isClosed) return true;
    return !this.#has(UART_STATE.TXFULL) && (this.#count() - this.#writtenAt) >>> 0 >= this.#drainUs;
  }

  setHandler(handler: () => void): void {
    if (this.isClosed) return;
    const serve = (): void => {
      this.#write(UART.INTCLEAR, UART_INT.TX | UART_INT.RX);
      handler();
    };
    for (let interrupt = this.#interrupt; interrupt <= this.#interrupt + 1; interrupt++) {
      this.#interrupts.setHandler(interrupt, serve);
      this.#interrupts.enable(interrupt);
    }
  }

  watch(readable: boolean, writable: boolean): void {
    if (this.isClosed) return;
    const state = this.#interrupts.mask();
    const before = this.#read(UART.CTRL);
    const watched = (readable ? UART_CTRL.RXINTEN : 0) | (writable ? UART_CTRL.TXINTEN : 0);
    this.#write(UART.CTRL, (before & RUNNING) | watched);
    // The UART interrupts at a change, and never for one that came before it was watched.
    const missedRoom = (watched & ~before & UART_CTRL.TXINTEN) !== 0 && !this.#has(UART_STATE.TXFULL);
    if (missedRoom || (readable && this.#has(UART_STATE.RXFULL)))
      this.#interrupts.setPending(this.#interrupt);
    this.#interrupts.restore(state);
  }

  close(): void {
    if (this.isClosed) return;
    this.#interrupts.disable(this.#interrupt);
    this.#interrupts.disable(this.#interrupt + 1);
    this.isClosed = true;
    this.#write(UART.CTRL, 0);
    this.#read(UART.DATA);
    this.#write(UART.STATE, UART_STATE.RXOVERRUN);
  }

  #count(): number {
    return this.#bus.read32(BASE.FPGAIO + FPGAIO.COUNTER) | 0;
  }

  #has(flag: number): boolean {
    return (this.#read(UART.STATE) & flag) !== 0;
  }

  #read(offset: number): number {
    return this.#bus.read32(this.#base + offset);
  }

  #write(offset: number, value: number): void {
    this.#bus.write32(this.#base + offset, value);
  }
}
