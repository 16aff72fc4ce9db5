/** A second has this many bits of ticks, each four cycles of the 32,768 Hz crystal. */
export const FRACTION_BITS = 13;
export const TICKS_PER_SECOND = 1 << FRACTION_BITS;
/** A day is a whole number of laps of 128 s, so a count of this width runs smoothly through midnight. */
export const TICK_BITS = FRACTION_BITS + 7;
export const TICK_MASK = (1 << TICK_BITS) - 1;

/** What keeps the time and the deadline in stop mode. Interrupts must be masked for every method. */
export interface WakeTimer {
  readonly shortestSleepUs: number;
  isRunning(): boolean;
  /** Only the bits of `TICK_MASK` count. */
  ticks(): number;
  /** Returns as a tick starts, or false if none does. */
  awaitTick(): boolean;
  /** Wakes the chip within that time, and within 8 s. Returns false if the RTC does not answer. */
  arm(durationUs: number): boolean;
  disarm(): void;
}
