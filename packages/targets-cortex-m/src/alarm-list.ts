import type { Alarm, Clock } from "@solder-os/hal";
import type { Uptime } from "./uptime.js";

class ListedAlarm implements Alarm {
  readonly #list: AlarmList;
  readonly callback: () => void;
  timeUs = 0;
  next: ListedAlarm | undefined = undefined;

  constructor(list: AlarmList, callback: () => void) {
    this.#list = list;
    this.callback = callback;
  }

  set(timeUs: number): void {
    this.#list.remove(this);
    this.timeUs = timeUs;
    this.#list.insert(this);
  }

  cancel(): void {
    this.#list.remove(this);
  }
}

/** A board's clock: its alarms in order of time. Interrupt handlers never touch the list. */
export class AlarmList implements Clock {
  /** The date at start-up, in milliseconds since 1970. */
  startedAtMs = 0;
  readonly #uptime: Uptime;
  #first: ListedAlarm | undefined = undefined;

  constructor(uptime: Uptime) {
    this.#uptime = uptime;
  }

  get nextTimeUs(): number | undefined {
    return this.#first?.timeUs;
  }

  nowUs(): number {
    return this.#uptime.nowUs();
  }

  createAlarm(callback: () => void): Alarm {
    return new ListedAlarm(this, callback);
  }

  setCalendar(timeMs: number): void {
    this.startedAtMs = Math.floor(timeMs) - Math.floor(this.nowUs() / 1000);
  }

  /** Rings the first alarm if it is due, and says whether it was. */
  ringNext(): boolean {
    const alarm = this.#first;
    if (alarm === undefined || alarm.timeUs > this.nowUs()) return false;
    this.remove(alarm);
    const callback = alarm.callback;
    callback();
    return true;
  }

  insert(alarm: ListedAlarm): void {
    let before: ListedAlarm | undefined;
    let after = this.#first;
    while (after !== undefined && after.timeUs <= alarm.timeUs) {
      before = after;
      after = after.next;
    }
    alarm.next = after;
    if (before === undefined) this.#first = alarm;
    else before.next = alarm;
  }

  remove(alarm: ListedAlarm): void {
    if (this.#first === alarm) {
      this.#first = alarm.next;
    } else {
      let before = this.#first;
      while (before !== undefined && before.next !== alarm) before = before.next;
      if (before !== undefined) before.next = alarm.next;
    }
    alarm.next = undefined;
  }
}
