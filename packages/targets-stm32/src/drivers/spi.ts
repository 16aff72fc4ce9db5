import {
  checkSpiFormat,
  checkSpiTransfer,
  HalError,
  type SpiCapabilities,
  type SpiFormat,
  type SpiFrames,
  type SpiPins,
  type SpiPort,
  Status,
} from "@solder-os/hal";
import type { DmaTable } from "../dma/pool.js";
import { field, fieldOf } from "../fields.js";
import { SPI_SR as FIFO_SR } from "../g0-l4-registers.js";
import { resetUnit } from "../rcc.js";
import { SPI, SPI_CR1, SPI_CR2, SPI_SR } from "../registers.js";
import type { Lease, Resources } from "../resources.js";
import { pollUntil } from "../waiting.js";
import type { Stm32Pin } from "./gpio.js";
import { SpiDma } from "./spi-dma.js";
import { SLOWEST_RATE, type SpiRoutes, spiCapabilities } from "./spi-format.js";
import { formatBits, type SpiVersion } from "./spi-frames.js";

const MASTER = SPI_CR1.MSTR | SPI_CR1.SSM | SPI_CR1.SSI;
/** On three wires the program must stop the clock within a frame, which needs a frame that is long enough. */
const FASTEST_THREE_WIRE_RATE = 3;

/** A shorter blocking transfer is over before DMA would have paid for its setting up. */
const SHORTEST_BLOCKING_DMA = 32;

/**
 * An SPI master. Without DMA only one frame is ever on its way, so either way a late interrupt slows a transfer but
 * loses nothing.
 */
export class Stm32Spi implements SpiPort {
  readonly capabilities: SpiCapabilities;
  readonly instance: number;
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #select: Stm32Pin | undefined;
  readonly #threeWire: boolean;
  readonly #version: SpiVersion;
  readonly #dma: SpiDma | undefined;
  readonly #none = new Uint8Array(0);
  readonly #single = new Uint16Array(1);
  #handler: ((result: number) => void) | undefined = undefined;
  #control = 0;
  #bits = 8;
  #tx: SpiFrames = this.#none;
  #rx: SpiFrames = this.#none;
  #fill = 0;
  #done = 0;
  #total = 0;
  #started = false;
  /** What has gone wrong in this transfer, or `Status.ok`. */
  #fault: number = Status.ok;

  constructor(resources: Resources, pins: SpiPins, routes: SpiRoutes, version: SpiVersion, table?: DmaTable) {
    const { sclk, mosi, miso, ssel } = pins;
    this.#threeWire = pins.threeWire === true;
    if (this.#threeWire && !version.hasThreeWire)
      throw new HalError("UNSUPPORTED", "this chip has no SPI on three wires");
    if (this.#threeWire && (mosi === undefined || miso !== undefined)) {
      throw new HalError("INVALID_PIN", "SPI on three wires needs a mosi pin, and no miso");
    }
    this.#resources = resources;
    // The unit's own NSS stays low for as long as it is enabled, so a plain output does the selecting.
    this.#select = ssel === undefined ? undefined : resources.pin(ssel);
    this.#lease = resources.route(
      [
        { role: "SPI sclk", pin: sclk, routes: routes.sclk, pull: "down", isInput: false },
        { role: "SPI mosi", pin: mosi, routes: routes.mosi, pull: "none", isInput: false },
        { role: "SPI miso", pin: miso, routes: routes.miso, pull: "none", isInput: true },
      ],
      ssel === undefined ? [] : [ssel],
    );
    const { unit } = this.#lease;
    this.instance = unit.base;
    this.#version = version;
    this.#dma = table && new SpiDma(resources.bus, table, this.#lease, () => this.#serve());
    this.capabilities = spiCapabilities(
      version,
      resources.apbHz,
      this.#threeWire ? FASTEST_THREE_WIRE_RATE : 0,
    );
    this.#select?.configureOutput(true, "push-pull");
    this.#lease.connect("push-pull");
    this.configure({ bits: 8, mode: 0 }, 1_000_000);
    resources.interrupts.setHandler(unit.interrupt, () => this.#serve());
    resources.interrupts.enable(unit.interrupt);
  }

  configure(format: SpiFormat, frequencyHz: number): number {
    const status = this.#checkIdle() || checkSpiFormat(format, this.capabilities);
    if (status !== Status.ok) return status;
    if (!(frequencyHz >= this.capabilities.minimumHz)) return Status.invalidArgument;
    const clockHz = this.#resources.apbHz;
    const limitHz = Math.min(frequencyHz, this.capabilities.maximumHz);
    let rate = 0;
    while (rate < SLOWEST_RATE && clockHz >> (rate + 1) > limitHz) rate++;
    // A disabled unit lets go of the clock line, which its pull then keeps idle.
    this.#lease.connections[0].pin.setPull(format.mode >= 2 ? "up" : "down");
    this.#lease.write(SPI.CR1, this.#control);
    this.#bits = format.bits | 0;
    this.#control =
      MASTER |
      formatBits(this.#version, format) |
      field(SPI_CR1.BR, rate) |
      (this.#threeWire ? SPI_CR1.BIDIMODE : 0);
    this.#applyControl();
    return clockHz >> (rate + 1);
  }

  exchange(frame: number): number {
    const status = this.#check(this.#none, this.#none, frame);
    if (status !== Status.ok) return status;
    this.#single[0] = frame;
    const count = this.#run(this.#single, this.#single, 0);
    return count < 0 ? count : this.#single[0];
  }

  transfer(tx: SpiFrames, rx: SpiFrames, fill: number): number {
    const status = this.#check(tx, rx, fill);
    if (status !== Status.ok) return status;
    const isLong = !this.#threeWire && Math.max(tx.length, rx.length) >= SHORTEST_BLOCKING_DMA;
    return isLong && this.#dma?.acquire(tx, rx)
      ? this.#runByDma(this.#dma, tx, rx, fill)
      : this.#run(tx, rx, fill);
  }

  setHandler(handler: (result: number) => void): void {
    this.#handler = handler;
  }

  startTransfer(tx: SpiFrames, rx: SpiFrames, fill: number): number {
    const status = this.#check(tx, rx, fill);
    if (status !== Status.ok) return status;
    if (tx.length + rx.length === 0) return Status.invalidArgument;
    const state = this.#resources.interrupts.mask();
    this.#started = true;
    this.#resources.power.lockDeepSleep("SPI");
    this.#begin(tx, rx, fill);
    if (!this.#threeWire) this.#dma?.acquire(tx, rx);
    this.#launchWithInterrupt();
    this.#resources.interrupts.restore(state);
    return Status.ok;
  }

  abort(): number {
    if (!this.#lease.held) return Status.closed;
    const state = this.#resources.interrupts.mask();
    let result: number = Status.invalidArgument;
    if (this.#started) {
      if (this.#dma?.isHeld) this.#cutStretch(this.#dma);
      else this.#collect();
      result = this.#endStarted();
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
    this.#select?.disconnect();
  }

  /** Chooses the events that interrupt. The same register may hold the width. */
  #watch(events: number): void {
    this.#lease.write(SPI.CR2, this.#version.control2For(this.#bits) | events);
  }

  #checkIdle(): number {
    if (!this.#lease.held) return Status.closed;
    return this.#started ? Status.busy : Status.ok;
  }

  #check(tx: SpiFrames, rx: SpiFrames, fill: number): number {
    return this.#checkIdle() || checkSpiTransfer(this.#bits, tx, rx, fill);
  }

  get #hasMore(): boolean {
    return this.#done < this.#total && this.#fault === Status.ok;
  }

  #run(tx: SpiFrames, rx: SpiFrames, fill: number): number {
    this.#begin(tx, rx, fill);
    while (this.#hasMore) {
      this.#launch();
      this.#collect();
    }
    return this.#end();
  }

  #runByDma(dma: SpiDma, tx: SpiFrames, rx: SpiFrames, fill: number): number {
    this.#begin(tx, rx, fill);
    while (this.#hasMore) {
      dma.start(tx, rx, fill, this.#done, this.#bits, false);
      dma.awaitEnd();
      this.#endStretch(dma, Status.timedOut);
    }
    return this.#end();
  }

  /** `failure` is the status if frames are missing, and the unit does not say why. */
  #endStretch(dma: SpiDma, failure: number): void {
    if (!dma.isComplete()) {
      this.#fault = (this.#lease.read(SPI.SR) & SPI_SR.OVR) !== 0 ? Status.overrun : failure;
    }
    this.#done = (this.#done + dma.stop()) | 0;
  }

  /** Lets the frames that are on their way come in. */
  #cutStretch(dma: SpiDma): void {
    dma.stopSending();
    this.#drain();
    this.#done = (this.#done + dma.stop()) | 0;
    // The stream may have stopped just before it took the last.
    this.#lease.read(SPI.DR);
  }

  /** Takes what has come in, and returns whether anything has. */
  #takeProgress(): boolean {
    if (this.#dma?.isHeld) {
      if (!this.#dma.hasEnded()) return false;
      this.#endStretch(this.#dma, Status.ioError);
    } else {
      if ((this.#lease.read(SPI.SR) & this.#awaitedFlag()) === 0) return false;
      this.#collect();
    }
    return true;
  }

  #serve(): void {
    if (!this.#started || !this.#takeProgress()) return;
    if (this.#hasMore) {
      this.#launchWithInterrupt();
      return;
    }
    const result = this.#endStarted();
    const handler = this.#handler;
    if (handler !== undefined) handler(result);
  }

  #begin(tx: SpiFrames, rx: SpiFrames, fill: number): void {
    this.#tx = tx;
    this.#rx = rx;
    this.#fill = fill | 0;
    this.#done = 0;
    this.#fault = Status.ok;
    this.#total = (this.#threeWire ? tx.length + rx.length : Math.max(tx.length, rx.length)) | 0;
    this.#select?.write(false);
  }

  #end(): number {
    this.#drain();
    this.#select?.write(true);
    this.#tx = this.#none;
    this.#rx = this.#none;
    this.#dma?.release();
    if (this.#fault === Status.ok) return this.#done;
    resetUnit(this.#resources.bus, this.#lease.unit);
    this.#applyControl();
    return this.#fault;
  }

  #applyControl(): void {
    this.#lease.write(SPI.CR1, this.#control);
    this.#watch(0);
    if (!this.#threeWire) this.#lease.write(SPI.CR1, this.#control | SPI_CR1.SPE);
  }

  #endStarted(): number {
    this.#watch(0);
    this.#started = false;
    this.#resources.power.unlockDeepSleep("SPI");
    return this.#end();
  }

  /** A unit that drives the one data line receives nothing. */
  #awaitedFlag(): number {
    return this.#threeWire && this.#done < this.#tx.length ? SPI_SR.TXE : SPI_SR.RXNE;
  }

  #launchWithInterrupt(): void {
    if (this.#dma?.isHeld) {
      this.#dma.start(this.#tx, this.#rx, this.#fill, this.#done, this.#bits, true);
      return;
    }
    this.#launch();
    this.#watch(this.#awaitedFlag() === SPI_SR.TXE ? SPI_CR2.TXEIE : SPI_CR2.RXNEIE);
  }

  #launch(): void {
    const sending = this.#done < this.#tx.length;
    if (this.#threeWire && !sending) {
      this.#clockOneFrame();
      return;
    }
    if (this.#threeWire) this.#lease.write(SPI.CR1, this.#control | SPI_CR1.BIDIOE | SPI_CR1.SPE);
    this.#version.put(
      this.#resources.bus,
      this.#lease.unit.base,
      this.#bits,
      sending ? this.#tx[this.#done] : this.#fill,
    );
  }

  /**
   * A master that only listens clocks for as long as it is enabled, and then finishes its frame. The manual's way
   * to get one frame is to disable it one clock period in.
   */
  #clockOneFrame(): void {
    const lease = this.#lease;
    this.#drain();
    lease.write(SPI.CR1, this.#control | (lease.read(SPI.CR1) & SPI_CR1.BIDIOE));
    lease.write(SPI.CR1, this.#control);
    this.#version.discard(this.#resources.bus, lease.unit.base);
    const state = this.#resources.interrupts.mask();
    this.#holdForOnePeriod(this.#control | SPI_CR1.SPE);
    lease.write(SPI.CR1, this.#control);
    this.#resources.interrupts.restore(state);
  }

  /** Writes CR1 over and over. Each access takes two bus cycles or more. */
  #holdForOnePeriod(control: number): void {
    const accesses = 1 << fieldOf(control, SPI_CR1.BR);
    for (let access = 0; access <= accesses; access++) this.#lease.write(SPI.CR1, control);
  }

  #collect(): void {
    const flag = this.#awaitedFlag();
    if (!this.#await(flag, flag)) return;
    if (flag === SPI_SR.RXNE) {
      const frame = this.#version.take(this.#resources.bus, this.#lease.unit.base, this.#bits);
      const index = this.#threeWire ? this.#done - this.#tx.length : this.#done;
      if (index < this.#rx.length) this.#rx[index] = frame;
      // RXNE comes half a period before the frame's end, and BSY stays low in a master that only listens.
      if (this.#threeWire) this.#holdForOnePeriod(this.#control);
    }
    this.#done = (this.#done + 1) | 0;
  }

  /** A unit with no FIFO reads its level as 0. */
  #drain(): void {
    this.#await(SPI_SR.TXE | SPI_SR.BSY | FIFO_SR.FTLVL, SPI_SR.TXE);
  }

  #await(mask: number, value: number): boolean {
    if (this.#fault !== Status.ok) return false;
    if (pollUntil(this.#resources.bus, this.#lease.unit.base + SPI.SR, mask, value)) return true;
    this.#fault = Status.timedOut;
    return false;
  }
}
