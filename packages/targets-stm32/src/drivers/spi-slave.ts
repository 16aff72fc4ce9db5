import {
  checkSpiFormat,
  checkSpiTransfer,
  type SpiCapabilities,
  type SpiFormat,
  type SpiFrames,
  type SpiSlavePins,
  type SpiSlavePort,
  Status,
} from "@solder-os/hal";
import type { DmaTable } from "../dma/pool.js";
import { MOST_ITEMS } from "../dma/stream.js";
import { resetUnit } from "../rcc.js";
import { SPI, SPI_CR1, SPI_CR2, SPI_SR } from "../registers.js";
import type { Lease, Resources } from "../resources.js";
import { SpiDma } from "./spi-dma.js";
import { type SpiRoutes, spiCapabilities } from "./spi-format.js";
import { formatBits, type SpiVersion } from "./spi-frames.js";

/** The master does not pause between two stretches of DMA, so the slave can use it only where one is enough. */
function isOneStretch(tx: SpiFrames, rx: SpiFrames): boolean {
  const isEven = tx.length === rx.length || tx.length === 0 || rx.length === 0;
  return isEven && Math.max(tx.length, rx.length) <= MOST_ITEMS;
}

/** An SPI slave. Without DMA it takes an interrupt for each frame, and a late one ends the transfer with `overrun`. */
export class Stm32SpiSlave implements SpiSlavePort {
  readonly capabilities: SpiCapabilities;
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #version: SpiVersion;
  readonly #dma: SpiDma | undefined;
  #handler: ((result: number) => void) | undefined = undefined;
  #control = 0;
  #bits = 8;
  #tx: SpiFrames = new Uint8Array(0);
  #rx: SpiFrames = this.#tx;
  #fill = 0;
  #loaded = 0;
  #done = 0;
  #total = 0;
  #started = false;

  constructor(
    resources: Resources,
    pins: SpiSlavePins,
    routes: SpiRoutes,
    version: SpiVersion,
    table?: DmaTable,
  ) {
    this.#resources = resources;
    this.#lease = resources.route(
      [
        { role: "SPI sclk", pin: pins.sclk, routes: routes.sclk, pull: "none", isInput: true },
        { role: "SPI mosi", pin: pins.mosi, routes: routes.mosi, pull: "none", isInput: true },
        { role: "SPI miso", pin: pins.miso, routes: routes.miso, pull: "none", isInput: false },
        { role: "SPI ssel", pin: pins.ssel, routes: routes.ssel, pull: "up", isInput: true },
      ],
      [],
    );
    const { unit } = this.#lease;
    this.#version = version;
    this.#dma = table && new SpiDma(resources.bus, table, this.#lease, () => this.#serve());
    this.capabilities = spiCapabilities(version, resources.apbHz, 0);
    this.#lease.connect("push-pull");
    resources.interrupts.setHandler(unit.interrupt, () => this.#serve());
    resources.interrupts.enable(unit.interrupt);
  }

  configure(format: SpiFormat): number {
    const status = this.#checkIdle() || checkSpiFormat(format, this.capabilities);
    if (status !== Status.ok) return status;
    this.#bits = format.bits | 0;
    this.#control = formatBits(this.#version, format);
    return Status.ok;
  }

  setHandler(handler: (result: number) => void): void {
    this.#handler = handler;
  }

  startTransfer(tx: SpiFrames, rx: SpiFrames, fill: number): number {
    const status = this.#checkIdle() || checkSpiTransfer(this.#bits, tx, rx, fill);
    if (status !== Status.ok) return status;
    if (tx.length + rx.length === 0) return Status.invalidArgument;
    const state = this.#resources.interrupts.mask();
    this.#tx = tx;
    this.#rx = rx;
    this.#fill = fill | 0;
    this.#loaded = 0;
    this.#done = 0;
    this.#total = Math.max(tx.length, rx.length) | 0;
    this.#started = true;
    this.#resources.power.lockDeepSleep("SPI slave");
    // Only a reset empties the transmit buffer of what an earlier transfer left.
    resetUnit(this.#resources.bus, this.#lease.unit);
    this.#lease.write(SPI.CR1, this.#control);
    this.#watch(0);
    if (isOneStretch(tx, rx) && this.#dma?.acquire(tx, rx))
      this.#dma.start(tx, rx, fill, 0, this.#bits, true);
    else this.#load();
    this.#lease.write(SPI.CR1, this.#control | SPI_CR1.SPE);
    this.#resources.interrupts.restore(state);
    return Status.ok;
  }

  abort(): number {
    if (!this.#lease.held) return Status.closed;
    const state = this.#resources.interrupts.mask();
    let result: number = Status.invalidArgument;
    if (this.#started) {
      this.#end();
      result = this.#done;
      resetUnit(this.#resources.bus, this.#lease.unit);
    }
    this.#resources.interrupts.restore(state);
    return result;
  }

  isBusy(): boolean {
    return this.#started;
  }

  close(): void {
    if (!this.#lease.held) return;
    this.abort();
    this.#resources.interrupts.disable(this.#lease.unit.interrupt);
    this.#lease.release();
  }

  /** Chooses the events that interrupt. The same register may hold the width. */
  #watch(events: number): void {
    this.#lease.write(SPI.CR2, this.#version.control2For(this.#bits) | events);
  }

  #checkIdle(): number {
    if (!this.#lease.held) return Status.closed;
    return this.#started ? Status.busy : Status.ok;
  }

  #load(): void {
    this.#version.put(
      this.#resources.bus,
      this.#lease.unit.base,
      this.#bits,
      this.#loaded < this.#tx.length ? this.#tx[this.#loaded] : this.#fill,
    );
    this.#loaded = (this.#loaded + 1) | 0;
    this.#watch(SPI_CR2.RXNEIE | (this.#loaded < this.#total ? SPI_CR2.TXEIE : 0));
  }

  /** Returns whether the transfer is over. */
  #moveFrame(): boolean {
    const status = this.#lease.read(SPI.SR);
    if ((status & SPI_SR.TXE) !== 0 && this.#loaded < this.#total) this.#load();
    if ((status & SPI_SR.RXNE) !== 0) {
      const frame = this.#version.take(this.#resources.bus, this.#lease.unit.base, this.#bits);
      if (this.#done < this.#rx.length) this.#rx[this.#done] = frame;
      this.#done = (this.#done + 1) | 0;
    }
    return this.#done === this.#total || (status & SPI_SR.OVR) !== 0;
  }

  #serve(): void {
    if (!this.#started || !(this.#dma?.isHeld ? this.#dma.hasEnded() : this.#moveFrame())) return;
    this.#end();
    const handler = this.#handler;
    if (handler !== undefined) handler(this.#done === this.#total ? this.#done : Status.overrun);
  }

  #end(): void {
    if (this.#dma?.isHeld) this.#done = this.#dma.stop() | 0;
    this.#dma?.release();
    this.#watch(0);
    this.#started = false;
    this.#resources.power.unlockDeepSleep("SPI slave");
  }
}
