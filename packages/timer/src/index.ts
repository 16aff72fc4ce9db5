export { TimerError, type TimerErrorCode } from "./error.js";
export { HardwareClock, type HardwareClockOptions } from "./hardware-clock.js";
export type { TimerOptions } from "./options.js";
export { type SleepOptions, sleep } from "./sleep.js";
export { Stopwatch } from "./stopwatch.js";
export { Ticker } from "./ticker.js";
export { Timeout } from "./timeout.js";
