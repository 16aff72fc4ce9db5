/** Monotonic time, with any number of alarms. For the main program only. */
export interface Clock {
  /** Whole microseconds since an arbitrary start. */
  nowUs(): number;
  /** The callback runs in the main program, in a turn of the event loop of its own. */
  createAlarm(callback: () => void): Alarm;
  /** A board's clock has this. `Date.now()` goes on from these milliseconds since 1970. `nowUs` and the alarms are unmoved. */
  setCalendar?(timeMs: number): void;
}

/**
 * Rings once, never early and never from inside `set`. A clock's alarms ring in order of time, and those with
 * the same time in the order in which they were set. An alarm keeps the program running while it is set.
 */
export interface Alarm {
  /** Replaces any earlier time. A time in the past rings as soon as possible. */
  set(timeUs: number): void;
  cancel(): void;
}
