import type { HardwareTicker, Interrupts } from "@solder-os/hal";

/**
 * Extends a 1 MHz counter to a time that never wraps, and sleeps on its alarm.
 *
 * Each reading adds the distance from the one before, which is right so long as they are less than one lap
 * apart. An alarm is therefore always set, at most half a lap ahead, and its handler takes a reading. No
 * overflow flag is involved, so there is none to race with.
 */
export class Uptime {
  readonly #ticker: HardwareTicker;
  readonly #interrupts: Interrupts;
  readonly #countMask: number;
  #lastCount = 0;
  #totalUs = 0;

  constructor(ticker: HardwareTicker, interrupts: Interrupts) {
    if (ticker.frequencyHz !== 1_000_000) throw new RangeError("the system's ticker must count at 1 MHz");
    this.#ticker = ticker;
    this.#interrupts = interrupts;
    this.#countMask = -1 >>> (32 - ticker.bits);
  }

  start(): void {
    this.#ticker.start(() => this.#guardLap());
    this.#lastCount = this.#ticker.read();
    this.#guardLap();
  }

  nowUs(): number {
    const state = this.#interrupts.mask();
    const count = this.#ticker.read();
    const totalUs = this.#totalUs + (((count - this.#lastCount) & this.#countMask) >>> 0);
    this.#lastCount = count;
    this.#totalUs = totalUs;
    this.#interrupts.restore(state);
    return totalUs;
  }

  /** Adds time in which the counter stood still. Interrupts must be masked. */
  skip(durationUs: number): void {
    this.#totalUs += durationUs >>> 0;
  }

  /** Sleeps until the deadline or any interrupt. Interrupts must be masked. */
  sleepUntil(deadlineUs: number | undefined): void {
    if (deadlineUs !== undefined) {
      const nowUs = this.nowUs();
      if (deadlineUs <= nowUs) return;
      const delayUs = Math.min(deadlineUs - nowUs, this.#countMask >>> 1);
      this.#setAlarm(delayUs);
      // The counter may have passed the alarm while it was being set. It would then ring a whole lap late:
      // too late to wake us, and too late to guard the lap.
      if (this.nowUs() >= nowUs + delayUs) {
        this.#guardLap();
        return;
      }
    }
    this.#interrupts.wait();
  }

  #guardLap(): void {
    this.nowUs();
    this.#setAlarm(this.#countMask >>> 1);
  }

  #setAlarm(delayUs: number): void {
    this.#ticker.setAlarm(((this.#lastCount + delayUs) & this.#countMask) >>> 0);
  }
}
