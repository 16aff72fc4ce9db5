/**
 * Sleep. In plain sleep every peripheral runs, and the chip wakes within 10 µs. In deep sleep the fast clocks
 * stop: only pin interrupts, the low-power ticker, the RTC and the watchdog are sure to run, and the chip wakes
 * within 10 ms with its clocks as they were. An interrupt handler may lock and unlock.
 */
export interface PowerPort {
  /** Forbids deep sleep until the matching unlock. A port that needs a fast clock holds a lock meanwhile. */
  lockDeepSleep(): void;
  /** Returns `Status.ok`, or `invalidArgument` if there is no lock to undo. */
  unlockDeepSleep(): number;
  canDeepSleep(): boolean;
  /** Sleeps as deeply as the locks allow, until an interrupt is pending, even a masked one. May return early. */
  sleep(): void;
}
