import type { Bus, Closeable, HardwareTicker, InterruptPriority, Interrupts } from "@solder-os/hal";
import { enableUnit } from "../rcc.js";
import { TIM, TIM_CR1, TIM_DIER, TIM_EGR, TIM_SR } from "../registers.js";
import type { Lease, Resources } from "../resources.js";
import type { Unit } from "../units.js";
import { PortPriority } from "./priority.js";
import { SleepLock } from "./sleep-lock.js";

/** A timer that counts microseconds, with its first channel as the alarm. */
export class Stm32Ticker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits: number;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #unit: Unit;
  readonly #base: number;
  readonly #prescaler: number;

  constructor(bus: Bus, interrupts: Interrupts, unit: Unit, timerHz: number, bits: number) {
    this.bits = bits;
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#unit = unit;
    this.#base = unit.base;
    this.#prescaler = ((timerHz / 1_000_000) | 0) - 1;
  }

  start(handler: () => void): void {
    enableUnit(this.#bus, this.#unit);
    this.cancelAlarm();
    this.#interrupts.setHandler(this.#unit.interrupt, () => {
      // The NVIC remembers an alarm that was cancelled or replaced after it rang.
      if ((this.#read(TIM.SR) & this.#read(TIM.DIER) & TIM_SR.CC1IF) === 0) return;
      this.cancelAlarm();
      handler();
    });
    this.#interrupts.enable(this.#unit.interrupt);
    if ((this.#read(TIM.CR1) & TIM_CR1.CEN) !== 0) return;
    this.#write(TIM.PSC, this.#prescaler);
    this.#write(TIM.ARR, -1 >>> (32 - this.bits));
    this.#write(TIM.EGR, TIM_EGR.UG);
    this.#write(TIM.CR1, TIM_CR1.CEN);
  }

  read(): number {
    return this.#read(TIM.CNT);
  }

  setAlarm(count: number): void {
    this.#write(TIM.CCR1, count);
    this.#write(TIM.SR, 0);
    this.#write(TIM.DIER, TIM_DIER.CC1IE);
  }

  cancelAlarm(): void {
    this.#write(TIM.DIER, 0);
  }

  #read(offset: number): number {
    return this.#bus.read32(this.#base + offset);
  }

  #write(offset: number, value: number): void {
    this.#bus.write32(this.#base + offset, value);
  }
}

/** A 16-bit timer for the app. It forbids deep sleep once it has started. */
export class SpareTicker implements HardwareTicker, Closeable {
  readonly frequencyHz = 1_000_000;
  readonly bits = 16;
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #ticker: Stm32Ticker;
  readonly #priority: PortPriority;
  readonly #lock: SleepLock;

  constructor(resources: Resources, unit: Unit) {
    this.#resources = resources;
    this.#lease = resources.lease(unit);
    this.#ticker = new Stm32Ticker(resources.bus, resources.interrupts, unit, resources.timerHz, this.bits);
    this.#priority = new PortPriority(resources.interrupts, unit.interrupt);
    this.#lock = new SleepLock(resources.power, "ticker");
  }

  start(handler: () => void): void {
    if (!this.#lease.held) return;
    this.#lock.take();
    this.#ticker.start(handler);
  }

  read(): number {
    return this.#lease.held ? this.#ticker.read() : 0;
  }

  setAlarm(count: number): void {
    if (this.#lease.held) this.#ticker.setAlarm(count & 0xffff);
  }

  cancelAlarm(): void {
    if (this.#lease.held) this.#ticker.cancelAlarm();
  }

  setPriority(priority: InterruptPriority): void {
    if (this.#lease.held) this.#priority.set(priority);
  }

  close(): void {
    if (!this.#lease.held) return;
    this.#resources.interrupts.disable(this.#lease.unit.interrupt);
    this.#priority.reset();
    this.#lease.release();
    this.#lock.release();
  }
}
