import type { Bus, HardwareTicker, Interrupts } from "@solder-os/hal";
import { BASE, CYCLES_PER_US, FPGAIO, IRQ, TIMER, TIMER_CTRL } from "../registers.js";

const LONGEST_ALARM_US = 60_000_000;

/** The FPGA's counter keeps the time. It cannot interrupt, so TIMER0 counts down to the alarm. */
export class Mps2Ticker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits = 32;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;

  constructor(bus: Bus, interrupts: Interrupts) {
    this.#bus = bus;
    this.#interrupts = interrupts;
  }

  start(handler: () => void): void {
    this.#bus.write32(BASE.FPGAIO + FPGAIO.PRESCALE, CYCLES_PER_US - 1);
    this.cancelAlarm();
    this.#bus.write32(BASE.TIMER0 + TIMER.RELOAD, 0);
    this.#interrupts.setHandler(IRQ.TIMER0, () => {
      this.cancelAlarm();
      handler();
    });
    this.#interrupts.enable(IRQ.TIMER0);
  }

  read(): number {
    return this.#bus.read32(BASE.FPGAIO + FPGAIO.COUNTER);
  }

  setAlarm(count: number): void {
    const state = this.#interrupts.mask();
    const delayUs = Math.max(1, Math.min((count - this.read()) >>> 0, LONGEST_ALARM_US));
    this.cancelAlarm();
    this.#bus.write32(BASE.TIMER0 + TIMER.VALUE, delayUs * CYCLES_PER_US);
    this.#bus.write32(BASE.TIMER0 + TIMER.CTRL, TIMER_CTRL.EN | TIMER_CTRL.IRQEN);
    this.#interrupts.restore(state);
  }

  cancelAlarm(): void {
    this.#bus.write32(BASE.TIMER0 + TIMER.CTRL, 0);
    this.#bus.write32(BASE.TIMER0 + TIMER.INTCLEAR, 1);
  }
}
