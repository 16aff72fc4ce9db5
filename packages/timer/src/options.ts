import type { Clock } from "@solder-os/hal";

export interface TimerOptions {
  /** Defaults to the standard timers. `board.clock` makes smaller firmware, and rings to the microsecond. */
  readonly clock?: Clock;
}
