import type { Closeable, HardwareTicker, Interrupts } from "@solder-os/hal";
import { TIMER, TIMER_BITMODE, TIMER_MODE } from "../registers/common.js";
import type { Peripheral } from "./peripheral.js";

/** 16 MHz / 2 ** 4. */
const PRESCALER_1_MHZ = 4;

/** A TIMER. Channel 0 is the alarm, and channel 1 captures the count. */
export class NrfTicker implements HardwareTicker, Closeable {
  readonly frequencyHz = 1_000_000;
  readonly bits: number;
  readonly #timer: Peripheral;
  readonly #interrupts: Interrupts;
  readonly #onClose: (() => void) | undefined;
  #started = false;
  #closed = false;

  constructor(timer: Peripheral, interrupts: Interrupts, bits: number, onClose?: () => void) {
    this.bits = bits;
    this.#timer = timer;
    this.#interrupts = interrupts;
    this.#onClose = onClose;
  }

  start(handler: () => void): void {
    if (this.#closed) return;
    const timer = this.#timer;
    this.cancelAlarm();
    this.#interrupts.setHandler(timer.interrupt, () => {
      if (!timer.happened(TIMER.EVENTS_COMPARE0)) return;
      this.cancelAlarm();
      handler();
    });
    this.#interrupts.enable(timer.interrupt);
    if (this.#started) return;
    this.#started = true;
    timer.write(TIMER.MODE, TIMER_MODE.MODE_Timer);
    timer.write(TIMER.BITMODE, this.bits === 32 ? TIMER_BITMODE.BITMODE_32Bit : TIMER_BITMODE.BITMODE_16Bit);
    timer.write(TIMER.PRESCALER, PRESCALER_1_MHZ);
    timer.trigger(TIMER.TASKS_START);
  }

  read(): number {
    if (this.#closed) return 0;
    this.#timer.trigger(TIMER.TASKS_CAPTURE1);
    return this.#timer.read(TIMER.CC1);
  }

  setAlarm(count: number): void {
    if (this.#closed) return;
    // The event is cleared after the new count is in place, or the old count could still raise it.
    this.#timer.write(TIMER.CC0, count);
    this.#timer.clear(TIMER.EVENTS_COMPARE0);
    this.#timer.interruptOn(TIMER.EVENTS_COMPARE0, true);
  }

  cancelAlarm(): void {
    if (this.#closed) return;
    this.#timer.interruptOn(TIMER.EVENTS_COMPARE0, false);
    this.#timer.clear(TIMER.EVENTS_COMPARE0);
  }

  close(): void {
    if (this.#closed) return;
    this.cancelAlarm();
    this.#closed = true;
    this.#interrupts.disable(this.#timer.interrupt);
    this.#timer.trigger(TIMER.TASKS_STOP);
    this.#onClose?.();
  }
}
