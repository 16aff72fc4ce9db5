import {
  type Closeable,
  HalError,
  type SerialBlockWriter,
  type SerialPort,
  type SerialSettings,
  Status,
} from "@solder-os/hal";
import type { DmaTable } from "../dma/pool.js";
import { field } from "../fields.js";
import { USART_CR1, USART_CR2, USART_CR3 } from "../registers.js";
import type { Lease, Resources, Route } from "../resources.js";
import { SleepLock } from "./sleep-lock.js";
import type { Stm32Usart } from "./usart.js";
import { DmaUsart } from "./usart-dma.js";

export interface SerialRoutes {
  readonly tx: readonly Route[];
  readonly rx: readonly Route[];
  readonly rts: readonly Route[];
  readonly cts: readonly Route[];
}

const TWO_STOP_BITS = 2;

/** The parity bit takes the place of the highest data bit, so a frame with one is made 9 bits long. */
function parityBits(parity: string): number {
  if (parity === "none") return 0;
  if (parity === "even") return USART_CR1.M | USART_CR1.PCE;
  if (parity === "odd") return USART_CR1.M | USART_CR1.PCE | USART_CR1.PS;
  throw new HalError("UNSUPPORTED", `the parity must be "none", "even" or "odd", but is "${parity}"`);
}

/** A USART on the app's pins. It forbids deep sleep once it has started. */
export class Stm32Serial implements SerialPort, Closeable {
  readonly blockWriter: SerialBlockWriter | undefined;
  readonly hasRts: boolean;
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #registers: Stm32Usart;
  readonly #usart: SerialPort;
  readonly #dma: DmaUsart | undefined;
  readonly #lock: SleepLock;

  /** With no table of requests, it uses no DMA. */
  constructor(resources: Resources, settings: SerialSettings, routes: SerialRoutes, table?: DmaTable) {
    const { tx, rx, rts, cts, parity = "none", stopBits = 1 } = settings;
    const control = parityBits(parity);
    if (stopBits !== 1 && stopBits !== 2) throw new HalError("UNSUPPORTED", "there must be 1 or 2 stop bits");
    const lease = resources.route(
      [
        { role: "serial tx", pin: tx, routes: routes.tx, pull: "up", isInput: false },
        { role: "serial rx", pin: rx, routes: routes.rx, pull: "up", isInput: true },
        { role: "serial rts", pin: rts, routes: routes.rts, pull: "none", isInput: false },
        { role: "serial cts", pin: cts, routes: routes.cts, pull: "down", isInput: true },
      ],
      [],
    );
    this.hasRts = rts !== undefined;
    this.#resources = resources;
    this.#lease = lease;
    const usart = resources.usartOn(lease.unit);
    const flowControl = (rts === undefined ? 0 : USART_CR3.RTSE) | (cts === undefined ? 0 : USART_CR3.CTSE);
    usart.setUp(control, stopBits === 2 ? field(USART_CR2.STOP, TWO_STOP_BITS) : 0, flowControl);
    this.#registers = usart;
    this.#dma = table === undefined ? undefined : new DmaUsart(resources, table, lease, usart);
    this.#usart = this.#dma ?? usart;
    this.blockWriter = this.#dma?.blockWriter;
    lease.connect("push-pull");
    this.#lock = new SleepLock(resources.power, "serial");
  }

  configure(baudRate: number): number {
    if (!this.#lease.held) return Status.closed;
    const status = this.#usart.configure(baudRate);
    if (status === Status.ok) this.#lock.take();
    return status;
  }

  writeByte(byte: number): number {
    if (!this.#lease.held) return Status.closed;
    return this.#lock.held ? this.#usart.writeByte(byte) : Status.wouldBlock;
  }

  readByte(): number {
    return this.#lease.held ? this.#usart.readByte() : Status.closed;
  }

  isDrained(): boolean {
    return !this.#lease.held || this.#usart.isDrained();
  }

  setHandler(handler: () => void): void {
    if (this.#lease.held) this.#usart.setHandler(handler);
  }

  watch(readable: boolean, writable: boolean): void {
    if (this.#lease.held) this.#usart.watch(readable, writable);
  }

  close(): void {
    if (!this.#lease.held) return;
    this.#resources.interrupts.disable(this.#lease.unit.interrupt);
    this.#dma?.stop();
    this.#registers.stop();
    this.#lease.release();
    this.#lock.release();
  }
}
