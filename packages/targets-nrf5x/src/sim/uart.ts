import {
  receiveUart,
  type Scheduled,
  SimError,
  type UartFormat,
  uartFrame,
  type Waveform,
} from "@solder-os/sim";
import type { ConsolePins } from "../boards/nrf-board.js";
import { ANY, UART, UART_CONFIG, UART_ENABLE, UART_ERRORSRC } from "../registers/common.js";
import { UARTE, UARTE_ENABLE, UARTE_SHORTS } from "../registers/nrf52.js";
import { UARTE_CONFIG } from "../registers/nrf52840.js";
import type { ChipModel } from "./chip.js";
import type { Signal } from "./gpio.js";
import { bitsOf, PeripheralModel } from "./peripheral.js";

const PLAIN = UART_ENABLE.ENABLE_Enabled;
const DMA = UARTE_ENABLE.ENABLE_Enabled;
const FIFO_BYTES = 6;
/** RTS rises when the FIFO has room for only this many. */
const RTS_ROOM = 4;
/** RXDRDY may come before EasyDMA has stored the byte. The manuals do not say how long before. */
const STORE_NS = 500;

/** UART, and on the nRF52 UARTE. */
export class UartModel {
  /** Is told the numbers of the pins, the next time that the port is enabled. */
  onNextEnable: ((pins: ConsolePins) => void) | undefined;
  readonly #chip: ChipModel;
  readonly #uart: PeripheralModel;
  readonly #tx: Signal;
  readonly #rts: Signal;
  readonly #cts: Signal;
  readonly #fifo: number[] = [];
  #sending: Scheduled | undefined;
  #transmitterRuns = false;
  #receiverRuns = false;
  #buffer: Uint8Array | undefined;
  #stored = 0;

  constructor(chip: ChipModel, name: string, base: number) {
    const uart = new PeripheralModel(chip, name, base, [UART, ANY, chip.isNrf52 ? UARTE : {}]);
    const rx = chip.gpio.signal(`${name}_RXD`, "input");
    this.#chip = chip;
    this.#uart = uart;
    this.#tx = chip.gpio.signal(`${name}_TXD`, "output");
    this.#rts = chip.gpio.signal(`${name}_RTS`, "output");
    this.#cts = chip.gpio.signal(`${name}_CTS`, "input");
    const pins = new Map([
      [UART.PSEL_TXD, this.#tx],
      [UART.PSEL_RXD, rx],
      [UART.PSEL_RTS, this.#rts],
      [UART.PSEL_CTS, this.#cts],
    ]);

    chip.addFastLoad("UART", chip.currents.uart, () => this.#transmitterRuns || this.#receiverRuns);
    uart.limit(ANY.ENABLE, chip.isNrf52 ? PLAIN | DMA : PLAIN);
    uart.limit(ANY.SHORTS, chip.isNrf52 ? UARTE_SHORTS.ENDRX_STARTRX : 0);
    uart.limit(UART.CONFIG, bitsOf(UART_CONFIG, chip.spec.chip.hasTwoStopBits ? UARTE_CONFIG : {}));
    uart.limit(UARTE.RXD_MAXCNT, chip.spec.chip.dmaLimit);
    uart.limit(UARTE.TXD_MAXCNT, chip.spec.chip.dmaLimit);
    uart.clearedByOne(UART.ERRORSRC);
    uart.onEnable(
      [PLAIN, DMA],
      () => {
        this.onNextEnable?.({ tx: uart.get(UART.PSEL_TXD), rx: uart.get(UART.PSEL_RXD) });
        this.onNextEnable = undefined;
        this.#tx.drive(true);
        this.#rts.drive(true);
        for (const [selector, signal] of pins) signal.attach(uart.get(selector));
      },
      () => {
        if (this.#buffer) throw new SimError("EasyDMA is still receiving");
        // A UARTE's transmitter draws current until STOPTX, even when it is disabled.
        if (this.#transmitterRuns) throw new SimError("the transmitter has not been stopped");
        this.#receiverRuns = false;
        for (const signal of pins.values()) signal.detach();
      },
    );
    receiveUart(
      chip.machine.time,
      rx,
      () => (this.#receiverRuns ? this.#format() : undefined),
      (byte) => this.#receive(byte),
    );
    this.#addPlainMode();
    this.#addDmaMode();
  }

  #addPlainMode(): void {
    const uart = this.#uart;
    uart.onTask(
      UART.TASKS_STARTTX,
      () => {
        this.#transmitterRuns = true;
      },
      PLAIN,
    );
    uart.onTask(UART.TASKS_STOPTX, () => this.#stopTransmitter(), PLAIN);
    uart.onTask(UART.TASKS_STARTRX, () => this.#runReceiver(true), PLAIN);
    uart.onTask(UART.TASKS_STOPRX, () => this.#runReceiver(false), PLAIN);
    uart.onWrite(UART.TXD, (byte) => {
      if (!this.#transmitterRuns) throw new SimError("the transmitter has not been started");
      this.#send([byte]);
    });
    uart.onRead(UART.RXD, () => {
      const byte = this.#fifo.shift();
      if (byte === undefined) throw new SimError("nothing has been received");
      if (this.#fifo.length > 0) uart.raise(UART.EVENTS_RXDRDY);
      this.#updateRts();
      return byte;
    });
  }

  #addDmaMode(): void {
    const uart = this.#uart;
    uart.onTask(
      UART.TASKS_STARTTX,
      () => {
        this.#transmitterRuns = true;
        this.#send(uart.dma(UARTE.TXD_PTR, UARTE.TXD_MAXCNT));
      },
      DMA,
    );
    uart.onTask(
      UART.TASKS_STOPTX,
      () => {
        this.#stopTransmitter();
        uart.raise(UARTE.EVENTS_TXSTOPPED);
      },
      DMA,
    );
    uart.onTask(UART.TASKS_STARTRX, () => this.#startBuffer(), DMA);
    uart.onTask(
      UART.TASKS_STOPRX,
      () => {
        this.#runReceiver(false);
        if (this.#buffer) this.#endBuffer();
        uart.raise(UART.EVENTS_RXTO);
      },
      DMA,
    );
  }

  #format(): UartFormat {
    const uart = this.#uart;
    return {
      // A bit lasts a whole number of cycles. This gives each of the actual rates that the manuals list.
      baudRate: 16e6 / Math.floor(2 ** 32 / uart.get(UART.BAUDRATE)),
      parity: uart.has(UART.CONFIG, UART_CONFIG.PARITY_Included) ? "even" : "none",
      stopBits: uart.has(UART.CONFIG, UARTE_CONFIG.STOP_Two) ? 2 : 1,
    };
  }

  #send(bytes: Iterable<number>): void {
    this.#chip.requireCrystal();
    this.#tx.require();
    if (this.#sending) throw new SimError("the transmitter is busy");
    this.#sending = this.#chip.machine.time.play(this.#frames(bytes), () => {
      this.#sending = undefined;
      if (this.#uart.mode === DMA) this.#uart.raise(UARTE.EVENTS_ENDTX);
    });
  }

  *#frames(bytes: Iterable<number>): Waveform {
    const format = this.#format();
    const heedsCts = this.#uart.has(UART.CONFIG, UART_CONFIG.HWFC) && this.#cts.attached;
    yield 0;
    for (const byte of bytes) {
      while (heedsCts && this.#cts.level) yield 1e9 / format.baudRate;
      yield* uartFrame(this.#tx.connect(), byte, format);
      this.#uart.raise(UART.EVENTS_TXDRDY);
    }
  }

  #stopTransmitter(): void {
    this.#sending?.cancel();
    this.#sending = undefined;
    this.#transmitterRuns = false;
    this.#tx.drive(true);
  }

  #runReceiver(runs: boolean): void {
    this.#receiverRuns = runs;
    this.#updateRts();
  }

  #updateRts(): void {
    this.#rts.drive(!this.#receiverRuns || FIFO_BYTES - this.#fifo.length <= RTS_ROOM);
  }

  #receive(byte: number): void {
    if (!this.#receiverRuns) return;
    if (this.#fifo.length < FIFO_BYTES) this.#fifo.push(byte);
    else this.#uart.set(UART.ERRORSRC, UART_ERRORSRC.OVERRUN);
    if (this.#uart.mode === DMA || this.#fifo.length === 1) this.#uart.raise(UART.EVENTS_RXDRDY);
    if (this.#uart.mode === DMA) this.#chip.machine.time.after(STORE_NS, () => this.#store());
    else this.#updateRts();
  }

  #store(): void {
    while (this.#buffer && this.#fifo.length > 0) {
      this.#buffer.set(this.#fifo.splice(0, 1), this.#stored++);
      if (this.#stored === this.#buffer.length) this.#endBuffer();
    }
    this.#updateRts();
  }

  #startBuffer(): void {
    this.#buffer = this.#uart.dma(UARTE.RXD_PTR, UARTE.RXD_MAXCNT);
    this.#stored = 0;
    this.#receiverRuns = true;
    this.#uart.raise(UARTE.EVENTS_RXSTARTED);
    this.#store();
  }

  #endBuffer(): void {
    this.#buffer = undefined;
    this.#uart.raise(UARTE.EVENTS_ENDRX);
    if (this.#uart.has(ANY.SHORTS, UARTE_SHORTS.ENDRX_STARTRX)) this.#startBuffer();
  }
}
