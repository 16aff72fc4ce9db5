import { type RtcPort, Status } from "@solder-os/hal";
import { RTC } from "../registers.js";
import type { Resources } from "../resources.js";
import { CENTURY, decodeDate, encodeDate, encodeTime, SECONDS_PER_DAY } from "./calendar.js";
import type { RtcCounter } from "./rtc-counter.js";
import { FRACTION_BITS, TICK_MASK } from "./wake-timer.js";

/** In the first backup register, once the time has been written. */
const TIME_IS_SET = 0x534f_4c44;

/** The calendar. */
export class Stm32Rtc implements RtcPort {
  readonly counter: RtcCounter;
  /** Whether the time has been written since the low-power ticker's alarm was. */
  hasJumped = false;
  readonly #resources: Resources;
  /** What makes up for the calendar's jumps. */
  #tickOffset = 0;

  /** After a loss of power, this waits for the crystal, which may take 2 s. */
  constructor(resources: Resources, counter: RtcCounter) {
    this.#resources = resources;
    this.counter = counter;
    counter.awaitRunning(resources);
  }

  isSet(): boolean {
    return this.#resources.bus.read32(this.counter.layout.backup) === TIME_IS_SET;
  }

  read(): number {
    const { counter } = this;
    const state = this.#resources.interrupts.mask();
    const earlierDate = counter.get(RTC.DR);
    const tick = counter.ticks();
    const date = counter.get(RTC.DR);
    this.#resources.interrupts.restore(state);
    // If the date has changed meanwhile, it is midnight.
    const second = date === earlierDate ? tick >> FRACTION_BITS : 0;
    return CENTURY.start + decodeDate(date) * SECONDS_PER_DAY + second;
  }

  write(seconds: number): number {
    if (seconds >>> 0 !== seconds || seconds < CENTURY.start || seconds >= CENTURY.end)
      return Status.invalidArgument;
    const elapsed = (seconds - CENTURY.start) >>> 0;
    const date = encodeDate(Math.floor(elapsed / SECONDS_PER_DAY));
    const { counter } = this;
    const { interrupts } = this.#resources;
    const state = interrupts.mask();
    counter.unlock();
    const halted = counter.halt();
    if (halted) this.#load(date, (elapsed % SECONDS_PER_DAY) | 0);
    const resumed = counter.resume();
    counter.lock();
    // The low-power ticker's alarm is a time of day that no longer holds. An alarm may ring early, so it does.
    this.hasJumped = true;
    if (counter.isAlarmArmed()) interrupts.setPending(counter.layout.alarmInterrupt);
    interrupts.restore(state);
    return halted && resumed ? Status.ok : Status.timedOut;
  }

  /** A count that setting the time does not disturb. */
  ticks(): number {
    const state = this.#resources.interrupts.mask();
    const ticks = this.ticksAt(this.counter.ticks());
    this.#resources.interrupts.restore(state);
    return ticks;
  }

  ticksAt(tickOfDay: number): number {
    return (tickOfDay + this.#tickOffset) & TICK_MASK;
  }

  #load(date: number, second: number): void {
    this.#tickOffset = (this.ticks() - (second << FRACTION_BITS)) & TICK_MASK;
    this.counter.put(RTC.TR, encodeTime(second));
    this.counter.put(RTC.DR, date);
    this.#resources.bus.write32(this.counter.layout.backup, TIME_IS_SET);
  }
}
