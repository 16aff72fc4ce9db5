import type { Clock } from "@solder-os/hal";

export interface TimerOptions {
  /** Defaults to the board's in a build, and to the standard timers elsewhere. */
  readonly clock?: Clock;
}
