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
import { CORE_MHZ } from "./clock.js";
import { StellarisPin } from "./gpio.js";
import {
  SYSCTL,
  SYSCTL_RCGC1,
  UART,
  UART_CTL,
  UART_FR,
  UART_INTERRUPT,
  UART_LCRH,
  UART_RSR,
  writeBits,
} from "./registers.js";

/** Each UART has one pair of pins. QEMU makes them its first three serial ports. */
const UNITS = [
  { base: 0x4000_c000, interrupt: 5, tx: "PA1", rx: "PA0" },
  { base: 0x4000_d000, interrupt: 6, tx: "PD3", rx: "PD2" },
  { base: 0x4000_e000, interrupt: 33, tx: "PG1", rx: "PG0" },
];

/** The divisor of the baud rate has 16 whole bits, and these. */
const FRACTION_BITS = 6;
const DIVISOR_OF_ONE = 1 << FRACTION_BITS;
const SAMPLES_PER_BIT = 16;

function findUnit({ tx, rx, rts, cts }: SerialSettings): number {
  if (rts !== undefined || cts !== undefined)
    throw new HalError("UNSUPPORTED", "the UARTs have no flow control");
  const index = UNITS.findIndex((unit) => unit.tx === tx);
  if (index < 0)
    throw invalidPin(
      tx,
      "serial tx",
      UNITS.map((unit) => unit.tx),
    );
  if (UNITS[index].rx !== rx) throw invalidPin(rx, "serial rx", [UNITS[index].rx]);
  return index;
}

function lineControl({ parity = "none", stopBits = 1 }: SerialSettings): number {
  const frame = UART_LCRH.WLEN_8 | (stopBits === 2 ? UART_LCRH.STP2 : 0);
  if (parity === "none") return frame;
  return frame | UART_LCRH.PEN | (parity === "even" ? UART_LCRH.EPS : 0);
}

/** The FIFOs stay off, since QEMU drops what it has received when they are turned on. */
export class StellarisUart implements SerialPort, Closeable {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #base: number;
  readonly #interrupt: number;
  readonly #clockGate: number;
  readonly #lineControl: number;
  readonly #pins: StellarisPin[];
  #started = false;
  #closed = false;

  constructor(bus: Bus, interrupts: Interrupts, settings: SerialSettings) {
    const index = findUnit(settings);
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#base = UNITS[index].base;
    this.#interrupt = UNITS[index].interrupt;
    this.#clockGate = SYSCTL_RCGC1.UART0 << index;
    this.#lineControl = lineControl(settings);
    // A UART's clock runs for just as long as it is open.
    if ((bus.read32(SYSCTL.RCGC1) & this.#clockGate) !== 0)
      throw new HalError("BUSY", `UART${index} is in use`);
    writeBits(bus, SYSCTL.RCGC1, this.#clockGate, true);
    this.#pins = [new StellarisPin(bus, settings.tx), new StellarisPin(bus, settings.rx)];
    for (const pin of this.#pins) pin.configureAlternate();
  }

  configure(baudRate: number): number {
    if (this.#closed) return Status.closed;
    const divisor = Math.round((CORE_MHZ * 1_000_000 * DIVISOR_OF_ONE) / (SAMPLES_PER_BIT * baudRate));
    if (!(divisor >= DIVISOR_OF_ONE && divisor <= 0xffff * DIVISOR_OF_ONE)) return Status.invalidArgument;
    this.#write(UART.CTL, 0);
    this.#write(UART.IBRD, divisor >> FRACTION_BITS);
    this.#write(UART.FBRD, divisor & (DIVISOR_OF_ONE - 1));
    // This write also latches the divisor.
    this.#write(UART.LCRH, this.#lineControl);
    this.#write(UART.CTL, UART_CTL.UARTEN | UART_CTL.TXE | UART_CTL.RXE);
    this.#started = true;
    return Status.ok;
  }

  writeByte(byte: number): number {
    if (this.#closed) return Status.closed;
    if (!this.#started || this.#isSet(UART.FR, UART_FR.TXFF)) return Status.wouldBlock;
    this.#write(UART.DR, byte);
    return Status.ok;
  }

  readByte(): number {
    if (this.#closed) return Status.closed;
    if (this.#isSet(UART.RSR, UART_RSR.OE)) {
      this.#write(UART.RSR, 0);
      return Status.overrun;
    }
    if (this.#isSet(UART.FR, UART_FR.RXFE)) return Status.wouldBlock;
    return this.#bus.read32(this.#base + UART.DR) & 0xff;
  }

  isDrained(): boolean {
    return this.#closed || !this.#isSet(UART.FR, UART_FR.BUSY);
  }

  setHandler(handler: () => void): void {
    if (this.#closed) return;
    this.#interrupts.setHandler(this.#interrupt, () => {
      this.#write(UART.ICR, UART_INTERRUPT.TX);
      handler();
    });
    this.#interrupts.enable(this.#interrupt);
  }

  watch(readable: boolean, writable: boolean): void {
    if (this.#closed) return;
    this.#write(UART.IM, (readable ? UART_INTERRUPT.RX : 0) | (writable ? UART_INTERRUPT.TX : 0));
  }

  close(): void {
    if (this.#closed) return;
    this.#interrupts.disable(this.#interrupt);
    this.#closed = true;
    this.#write(UART.IM, 0);
    this.#write(UART.CTL, 0);
    for (const pin of this.#pins) pin.disconnect();
    writeBits(this.#bus, SYSCTL.RCGC1, this.#clockGate, false);
  }

  #isSet(register: number, flag: number): boolean {
    return (this.#bus.read32(this.#base + register) & flag) !== 0;
  }

  #write(register: number, value: number): void {
    this.#bus.write32(this.#base + register, value);
  }
}
