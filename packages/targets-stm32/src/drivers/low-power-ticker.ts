import type { Closeable, HardwareTicker, InterruptPriority } from "@solder-os/hal";
import { field } from "../fields.js";
import { RTC as RTC_V3 } from "../g0-l4-registers.js";
import { RTC, RTC_ALRMAR, RTC_ALRMASSR, RTC_CR, RTC_ISR } from "../registers.js";
import type { Claim, Resources } from "../resources.js";
import { encodeTime, SECONDS_PER_DAY } from "./calendar.js";
import { PortPriority } from "./priority.js";
import type { Stm32Rtc } from "./rtc.js";
import { FRACTION_BITS, TICK_BITS, TICK_MASK, TICKS_PER_SECOND } from "./wake-timer.js";

const ARMED = RTC_CR.ALRAE | RTC_CR.ALRAIE;

/** Not every chip has a low-power timer, so this counts the RTC's fractions of a second, and rings its alarm A. */
export class Stm32LowPowerTicker implements HardwareTicker, Closeable {
  readonly frequencyHz = TICKS_PER_SECOND;
  readonly bits = TICK_BITS;
  readonly alarmGapTicks = 1;
  readonly alarmLeadTicks = 3;
  readonly #resources: Resources;
  readonly #rtc: Stm32Rtc;
  readonly #claim: Claim;
  readonly #priority: PortPriority;

  constructor(resources: Resources, rtc: Stm32Rtc) {
    this.#resources = resources;
    this.#rtc = rtc;
    this.#claim = resources.claim(["the low-power ticker"]);
    this.#priority = new PortPriority(resources.interrupts, rtc.counter.layout.alarmInterrupt);
  }

  start(handler: () => void): void {
    if (!this.#claim.held) return;
    const { counter } = this.#rtc;
    const { alarmLine, wakeUpLine, alarmInterrupt } = counter.layout;
    this.cancelAlarm();
    const state = this.#resources.interrupts.mask();
    counter.lines.watch(alarmLine, true, false);
    this.#resources.interrupts.restore(state);
    this.#resources.interrupts.setHandler(alarmInterrupt, () => {
      if (!counter.isAlarmArmed()) return;
      // On a G0 the wake-up timer has the same line and interrupt.
      if (alarmLine === wakeUpLine && !counter.hasEvent(RTC_ISR.ALRAF) && !this.#rtc.hasJumped) return;
      this.cancelAlarm();
      handler();
    });
    this.#resources.interrupts.enable(alarmInterrupt);
  }

  read(): number {
    return this.#claim.held ? this.#rtc.ticks() : 0;
  }

  setAlarm(count: number): void {
    if (!this.#claim.held) return;
    const state = this.#resources.interrupts.mask();
    this.cancelAlarm();
    // If the flag never comes the crystal has stopped, and so has the count that the alarm would wait for.
    const { counter } = this.#rtc;
    if (!counter.layout.hasAlarmFlag || counter.awaitFlag(RTC_ISR.ALRAWF)) this.#arm(count);
    this.#resources.interrupts.restore(state);
  }

  cancelAlarm(): void {
    if (!this.#claim.held) return;
    const rtc = this.#rtc.counter;
    const state = this.#resources.interrupts.mask();
    rtc.unlock();
    rtc.control(ARMED, 0);
    rtc.lock();
    rtc.clearEvent(RTC_ISR.ALRAF);
    rtc.lines.clear(rtc.layout.alarmLine);
    this.#resources.interrupts.restore(state);
  }

  setPriority(priority: InterruptPriority): void {
    if (this.#claim.held) this.#priority.set(priority);
  }

  close(): void {
    if (!this.#claim.held) return;
    this.cancelAlarm();
    this.#priority.reset();
    this.#claim.held = false;
  }

  #arm(count: number): void {
    const rtc = this.#rtc.counter;
    const now = rtc.ticks();
    const due = (now + ((count - this.#rtc.ticksAt(now)) & TICK_MASK)) | 0;
    this.#rtc.hasJumped = false;
    rtc.unlock();
    rtc.put(
      rtc.layout.isV3 ? RTC_V3.ALRMAR : RTC.ALRMAR,
      encodeTime((due >> FRACTION_BITS) % SECONDS_PER_DAY) | RTC_ALRMAR.MSK4,
    );
    // The fraction counts down.
    rtc.put(RTC.ALRMASSR, field(RTC_ALRMASSR.MASKSS, FRACTION_BITS) | (~due & (TICKS_PER_SECOND - 1)));
    rtc.control(0, ARMED);
    rtc.lock();
  }
}
