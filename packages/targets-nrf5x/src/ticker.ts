import type { Bus, HardwareTicker, Interrupts } from "@solder-os/hal";
import { BASE, IRQ, TIMER, TIMER_BITMODE, TIMER_INTEN, TIMER_MODE } from "./registers.js";

/** 16 MHz / 2 ** 4. */
const PRESCALER_1_MHZ = 4;

/** TIMER0, the only 32-bit timer of an nRF51. Channel 0 is the alarm, and channel 1 captures the count. */
export class NrfTicker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits = 32;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  #started = false;

  constructor(bus: Bus, interrupts: Interrupts) {
    this.#bus = bus;
    this.#interrupts = interrupts;
  }

  start(handler: () => void): void {
    this.cancelAlarm();
    this.#interrupts.setHandler(IRQ.TIMER0, () => {
      this.cancelAlarm();
      handler();
    });
    this.#interrupts.enable(IRQ.TIMER0);
    if (this.#started) return;
    this.#started = true;
    this.#write(TIMER.MODE, TIMER_MODE.MODE_Timer);
    this.#write(TIMER.BITMODE, TIMER_BITMODE.BITMODE_32Bit);
    this.#write(TIMER.PRESCALER, PRESCALER_1_MHZ);
    this.#write(TIMER.TASKS_START, 1);
  }

  read(): number {
    this.#write(TIMER.TASKS_CAPTURE1, 1);
    return this.#bus.read32(BASE.TIMER0 + TIMER.CC1);
  }

  setAlarm(count: number): void {
    // The event is cleared after the new count is in place, or the old count could still raise it.
    this.#write(TIMER.CC0, count);
    this.#write(TIMER.EVENTS_COMPARE0, 0);
    this.#write(TIMER.INTENSET, TIMER_INTEN.COMPARE0);
  }

  cancelAlarm(): void {
    this.#write(TIMER.INTENCLR, TIMER_INTEN.COMPARE0);
  }

  #write(offset: number, value: number): void {
    this.#bus.write32(BASE.TIMER0 + offset, value);
  }
}
