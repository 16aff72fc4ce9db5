import type { Bus, Interrupts } from "@solder-os/hal";
import { field } from "../fields.js";
import { RTC as RTC_V3 } from "../g0-l4-registers.js";
import { modify } from "../rcc.js";
import { BASE, RTC, RTC_CR, RTC_ISR, RTC_PRER } from "../registers.js";
import { pollUntil, pollWhile } from "../waiting.js";
import { decodeTime } from "./calendar.js";
import type { ExtiLines } from "./exti-lines.js";
import { type CrystalLayout, CrystalRtc } from "./rtc-crystal.js";
import { FRACTION_BITS, TICKS_PER_SECOND, type WakeTimer } from "./wake-timer.js";

export const RtcKey = { first: 0xca, second: 0x53, lock: 0xff } as const;

/** The version of a chip's calendar, and how it is wired. */
export interface RtcLayout {
  /** The third version has moved some registers, and keeps its events apart from ISR's other flags. */
  readonly isV3: boolean;
  /** Whether the alarm must be waited for before it is written. */
  readonly hasAlarmFlag: boolean;
  /** The address of the first backup register. */
  readonly backup: number;
  /** Of the EXTI. */
  readonly alarmLine: number;
  readonly wakeUpLine: number;
  readonly alarmInterrupt: number;
  readonly wakeUpInterrupt: number;
}

const EVENTS = RTC_ISR.ALRAF | RTC_ISR.WUTF;
/** The third version has them so much lower, in SR and SCR. */
export const V3_EVENT_SHIFT = 8;
/** A tick comes in at most one of two readings. */
const READINGS = 3;
const LONGER_THAN_TICK_US = 123;
const LONGEST_SLEEP_TICKS = 0x1_0000;
/** The wake-up timer then counts the same ticks as the calendar. */
const CRYSTAL_OVER_4 = 2;
const WAKING = RTC_CR.WUTE | RTC_CR.WUTIE;

/** The RTC of the F4, G0 and L4 as a count of ticks, on which stop mode, the low-power ticker and the calendar stand. */
export class RtcCounter extends CrystalRtc implements WakeTimer {
  readonly layout: RtcLayout;
  readonly lines: ExtiLines;
  readonly #interrupts: Interrupts;

  constructor(bus: Bus, interrupts: Interrupts, lines: ExtiLines, crystal: CrystalLayout, layout: RtcLayout) {
    super(bus, interrupts, crystal);
    this.layout = layout;
    this.lines = lines;
    this.#interrupts = interrupts;
    // A sleep clears its own wake-up. But a reset leaves the RTC alone, so one from before that may still come.
    interrupts.setHandler(layout.wakeUpInterrupt, () => lines.clear(layout.wakeUpLine));
  }

  get shortestSleepUs(): number {
    return 5000;
  }

  /** The tick of the day. The counters are read as they run, so they are read until they agree. Interrupts must be masked. */
  ticks(): number {
    const fraction = this.#fractionOffset;
    let left = 0;
    let time = 0;
    for (let reading = 0; reading < READINGS; reading++) {
      left = this.get(fraction) & RTC_PRER.PREDIV_S;
      time = this.get(RTC.TR);
      if (this.get(fraction) === left && this.get(RTC.TR) === time) break;
    }
    return ((decodeTime(time) << FRACTION_BITS) + TICKS_PER_SECOND - 1 - left) | 0;
  }

  awaitTick(): boolean {
    const { PREDIV_S } = RTC_PRER;
    const fraction = this.#fractionOffset;
    return pollWhile(this.bus, BASE.RTC + fraction, PREDIV_S, this.get(fraction) & PREDIV_S);
  }

  arm(durationUs: number): boolean {
    if (!this.awaitFlag(RTC_ISR.WUTWF)) return false;
    this.clearEvent(RTC_ISR.WUTF);
    this.unlock();
    this.put(RTC.WUTR, Math.min((durationUs / LONGER_THAN_TICK_US) | 0, LONGEST_SLEEP_TICKS) - 1);
    this.control(RTC_CR.WCKSEL, field(RTC_CR.WCKSEL, CRYSTAL_OVER_4));
    this.control(0, WAKING);
    this.lock();
    return true;
  }

  disarm(): void {
    this.unlock();
    this.control(WAKING, 0);
    this.lock();
    this.lines.clear(this.layout.wakeUpLine);
  }

  /** Interrupts must be masked until `lock`, if a handler may use the RTC. */
  unlock(): void {
    this.put(RTC.WPR, RtcKey.first);
    this.put(RTC.WPR, RtcKey.second);
  }

  lock(): void {
    this.put(RTC.WPR, RtcKey.lock);
  }

  control(clear: number, set: number): void {
    modify(this.bus, BASE.RTC + this.#controlOffset, clear, set);
  }

  isAlarmArmed(): boolean {
    return (this.get(this.#controlOffset) & RTC_CR.ALRAE) !== 0;
  }

  hasEvent(flag: number): boolean {
    return ((this.layout.isV3 ? this.get(RTC_V3.SR) << V3_EVENT_SHIFT : this.get(RTC.ISR)) & flag) !== 0;
  }

  clearEvent(flag: number): void {
    if (this.layout.isV3) this.put(RTC_V3.SCR, flag >> V3_EVENT_SHIFT);
    else this.put(RTC.ISR, EVENTS & ~flag);
  }

  /** Each flag comes within a few cycles of the crystal. Returns false if it does not. */
  awaitFlag(flag: number): boolean {
    return pollUntil(this.bus, BASE.RTC + RTC.ISR, flag, flag);
  }

  get(offset: number): number {
    return this.bus.read32(BASE.RTC + offset);
  }

  put(offset: number, value: number): void {
    this.bus.write32(BASE.RTC + offset, value);
  }

  /** Call `resume` afterwards, even if this fails. */
  halt(): boolean {
    this.put(RTC.ISR, this.#keptEvents | RTC_ISR.INIT);
    return this.awaitFlag(RTC_ISR.INITF);
  }

  /**
   * By ST's errata, a calendar that is halted again just after it resumes may lose what is then written to it. The
   * cure is to wait for RSF, which comes only while the shadow registers are in use.
   */
  resume(): boolean {
    this.control(RTC_CR.BYPSHAD, 0);
    this.put(RTC.ISR, this.#keptEvents);
    const resumed = this.awaitFlag(RTC_ISR.RSF);
    this.control(0, RTC_CR.BYPSHAD);
    return resumed;
  }

  /** A calendar that has these dividers already is not halted, so a restart costs it no time. */
  protected setUp(): boolean {
    const dividers = field(RTC_PRER.PREDIV_A, 3) | (TICKS_PER_SECOND - 1);
    let works = true;
    this.unlock();
    if (this.get(RTC.PRER) !== dividers) {
      works = this.halt();
      if (works) {
        // The manual asks for two writes, the synchronous divider first.
        this.put(RTC.PRER, TICKS_PER_SECOND - 1);
        this.put(RTC.PRER, dividers);
      }
      works = this.resume() && works;
    }
    // The shadow registers would be stale after stop mode. This also ends any alarm from before a reset.
    this.put(this.#controlOffset, RTC_CR.BYPSHAD);
    this.lock();
    this.clearEvent(EVENTS);
    this.lines.watch(this.layout.wakeUpLine, true, false);
    this.#interrupts.enable(this.layout.wakeUpInterrupt);
    return works;
  }

  get #controlOffset(): number {
    return this.layout.isV3 ? RTC_V3.CR : RTC.CR;
  }

  get #fractionOffset(): number {
    return this.layout.isV3 ? RTC_V3.SSR : RTC.SSR;
  }

  /** What a write to ISR must have, so as to clear no event. */
  get #keptEvents(): number {
    return this.layout.isV3 ? 0 : EVENTS;
  }
}
