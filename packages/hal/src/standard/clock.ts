import type { Alarm, Clock } from "../clock.js";
import { AlarmHeap, type HeapEntry } from "./alarm-heap.js";

/** `setTimeout` takes a longer delay as 1 ms. */
const MAX_DELAY_MS = 0x7fff_ffff;

class StandardAlarm implements Alarm, HeapEntry {
  readonly #clock: StandardClock;
  readonly callback: () => void;
  timeUs = 0;
  sequence = 0;
  index = -1;

  constructor(clock: StandardClock, callback: () => void) {
    this.#clock = clock;
    this.callback = callback;
  }

  set(timeUs: number): void {
    this.#clock.schedule(this, timeUs);
  }

  cancel(): void {
    this.#clock.unschedule(this);
  }
}

/** The alarms share one timer, because separate standard timers can fire early and out of order. */
class StandardClock implements Clock {
  readonly #alarms = new AlarmHeap<StandardAlarm>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #spareTurns = 0;

  nowUs(): number {
    return Math.floor(performance.now() * 1000);
  }

  createAlarm(callback: () => void): Alarm {
    return new StandardAlarm(this, callback);
  }

  schedule(alarm: StandardAlarm, timeUs: number): void {
    const wasFirst = alarm.index === 0;
    this.#alarms.put(alarm, timeUs);
    if (wasFirst || alarm.index === 0) this.#restartTimer();
  }

  unschedule(alarm: StandardAlarm): void {
    const wasFirst = alarm.index === 0;
    this.#alarms.remove(alarm);
    if (wasFirst) this.#restartTimer();
  }

  #restartTimer(): void {
    clearTimeout(this.#timer);
    const first = this.#alarms.first;
    if (first === undefined) return;
    const delayMs = Math.ceil((first.timeUs - this.nowUs()) / 1000);
    this.#timer = setTimeout(() => this.#ringFirst(), Math.max(0, Math.min(delayMs, MAX_DELAY_MS)));
  }

  #firstDue(): StandardAlarm | undefined {
    const first = this.#alarms.first;
    return first !== undefined && first.timeUs <= this.nowUs() ? first : undefined;
  }

  #ringFirst(): void {
    const alarm = this.#firstDue();
    if (alarm === undefined) {
      this.#restartTimer();
      return;
    }
    this.unschedule(alarm);
    try {
      const callback = alarm.callback;
      callback();
    } finally {
      this.#askForTurns();
    }
  }

  /**
   * Each alarm needs a turn of its own, and a timer takes a millisecond to grant one. Asking for two more
   * whenever one finds a backlog clears n alarms in log n milliseconds.
   */
  #askForTurns(): void {
    if (this.#firstDue() === undefined) return;
    for (let asked = 0; asked < 2 && this.#spareTurns < this.#alarms.size; asked++) {
      this.#spareTurns++;
      setTimeout(() => {
        this.#spareTurns--;
        this.#ringFirst();
      }, 0);
    }
  }
}

/** A clock made of `performance.now` and `setTimeout`, which every platform has. */
export const standardClock: Clock = /* @__PURE__ */ new StandardClock();
