import type { Alarm, Clock } from "@solder-os/hal";

/** Times are milliseconds that wrap at 32 bits, so no wait is longer than these 23 days. */
export const LONGEST_SECONDS = 2_000_000;

/** Takes a lifetime as it is on the wire, where the longest read as negative. */
export function secondsToMs(seconds: number): number {
  return (seconds < 0 || seconds > LONGEST_SECONDS ? LONGEST_SECONDS : seconds) * 1000;
}

export class Timer {
  isSet = false;
  dueMs = 0;
  readonly callback: () => void;
  readonly #timers: Timers;

  constructor(timers: Timers, callback: () => void) {
    this.#timers = timers;
    this.callback = callback;
  }

  get remainingMs(): number {
    return this.isSet ? Math.max((this.dueMs - this.#timers.nowMs()) | 0, 0) : 0;
  }

  start(delayMs: number): void {
    this.#timers.start(this, delayMs | 0);
  }

  /** Starts it, unless it is due sooner. */
  startBy(delayMs: number): void {
    if (!this.isSet || this.remainingMs > delayMs) this.start(delayMs);
  }

  cancel(): void {
    if (this.isSet) this.#timers.stop(this);
  }
}

/** All of a stack's timers, on one alarm. They are made with their owners, and last as long as the stack. */
export class Timers {
  readonly clock: Clock;
  readonly #all: Timer[] = [];
  readonly #alarm: Alarm;
  readonly #afterRinging: () => void;
  #running = 0;
  #isArmed = false;
  #armedMs = 0;

  constructor(clock: Clock, afterRinging: () => void) {
    this.clock = clock;
    this.#afterRinging = afterRinging;
    this.#alarm = clock.createAlarm(() => this.#ring());
  }

  nowMs(): number {
    return Math.floor(this.clock.nowUs() / 1000) | 0;
  }

  /** Whether that time was less than `spanMs` ago. */
  isWithin(thenMs: number, spanMs: number): boolean {
    return (this.nowMs() - thenMs) >>> 0 < spanMs;
  }

  create(callback: () => void): Timer {
    const timer = new Timer(this, callback);
    this.#all.push(timer);
    return timer;
  }

  start(timer: Timer, delayMs: number): void {
    if (!timer.isSet) this.#running = (this.#running + 1) | 0;
    timer.isSet = true;
    timer.dueMs = (this.nowMs() + delayMs) | 0;
    this.#ringBy(timer.dueMs, delayMs);
  }

  /** The alarm may then ring for nothing, but it never keeps an idle program running. */
  stop(timer: Timer): void {
    timer.isSet = false;
    this.#running = (this.#running - 1) | 0;
    if (this.#running > 0) return;
    this.#isArmed = false;
    this.#alarm.cancel();
  }

  #ringBy(dueMs: number, delayMs: number): void {
    if (this.#isArmed && ((dueMs - this.#armedMs) | 0) >= 0) return;
    this.#isArmed = true;
    this.#armedMs = dueMs;
    this.#alarm.set(this.clock.nowUs() + delayMs * 1000);
  }

  #ring(): void {
    this.#isArmed = false;
    const nowMs = this.nowMs();
    for (const timer of this.#all) {
      if (!timer.isSet) continue;
      const leftMs = (timer.dueMs - nowMs) | 0;
      if (leftMs > 0) {
        this.#ringBy(timer.dueMs, leftMs);
      } else {
        this.stop(timer);
        timer.callback();
      }
    }
    this.#afterRinging();
  }
}
