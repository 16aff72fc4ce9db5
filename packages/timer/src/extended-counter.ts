import type { HardwareTicker } from "@solder-os/hal";

const US_PER_SECOND = 1_000_000;

/** A hardware counter as a count of ticks that never wraps, so long as it is read at least once a lap. */
export class ExtendedCounter {
  readonly halfLap: number;
  readonly #ticker: HardwareTicker;
  readonly #mask: number;
  /** Some reading from the last lap. Its low bits are the counter's at that moment. */
  #snapshot = 0;

  constructor(ticker: HardwareTicker) {
    this.#ticker = ticker;
    this.#mask = -1 >>> (32 - ticker.bits);
    this.halfLap = this.#mask >>> 1;
  }

  /**
   * Safe in the main program and a handler at once. If the counter were read first, a handler could store a
   * later snapshot, and the distance from it would come out as nearly a lap. With the snapshot read first, the
   * worst that happens is that a slightly older snapshot replaces a newer one, which serves as well.
   */
  read(): number {
    const snapshot = this.#snapshot;
    const ticks = snapshot + (((this.#ticker.read() - snapshot) & this.#mask) >>> 0);
    this.#snapshot = ticks;
    return ticks;
  }

  setAlarm(ticks: number): void {
    this.#ticker.setAlarm((ticks & this.#mask) >>> 0);
  }

  /** Rounds down. Whole seconds are taken out first, to keep the product exact. */
  toMicroseconds(ticks: number): number {
    const hz = this.#ticker.frequencyHz;
    const seconds = Math.floor(ticks / hz);
    return seconds * US_PER_SECOND + Math.floor(((ticks - seconds * hz) * US_PER_SECOND) / hz);
  }

  /** Rounds up. */
  toTicks(timeUs: number): number {
    const hz = this.#ticker.frequencyHz;
    const seconds = Math.floor(timeUs / US_PER_SECOND);
    const restUs = timeUs - seconds * US_PER_SECOND;
    return seconds * hz + Math.floor((restUs * hz + US_PER_SECOND - 1) / US_PER_SECOND);
  }
}
