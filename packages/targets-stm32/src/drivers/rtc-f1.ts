import { type Bus, type Interrupts, type RtcPort, Status } from "@solder-os/hal";
import { BASE, BKP, IRQ, RTC, RTC_CRH, RTC_CRL } from "../families/f1/registers.js";
import { pollUntil, pollWhile } from "../waiting.js";
import type { ExtiLines } from "./exti-lines.js";
import { type CrystalLayout, CrystalRtc } from "./rtc-crystal.js";
import { FRACTION_BITS, type WakeTimer } from "./wake-timer.js";

/**
 * The counter has 32 bits, and the alarm rings only on a whole count. At 64 counts a second, stop mode can serve a wait
 * of some hundredths, and a lap takes 776 days.
 */
const COUNT_BITS = 6;
const COUNT_US = 15_625;
const CYCLES_PER_COUNT = 32_768 >> COUNT_BITS;
const TICK_BITS_PER_COUNT = FRACTION_BITS - COUNT_BITS;
/** The bits of DIVL that change with each tick, or more slowly. */
const TICK_DIVIDER = (CYCLES_PER_COUNT - 1) & ~3;
const LONGEST_SLEEP_COUNTS = 8 << COUNT_BITS;
export const ALARM_LINE = 17;
/** Writing 1 to a flag of CRL leaves it as it is. */
const KEPT = RTC_CRL.ALRF | RTC_CRL.RSF;

/** The F1's RTC is a plain counter. */
export class F1RtcCounter extends CrystalRtc implements WakeTimer {
  readonly #interrupts: Interrupts;
  readonly #lines: ExtiLines;

  constructor(bus: Bus, interrupts: Interrupts, lines: ExtiLines, crystal: CrystalLayout) {
    super(bus, interrupts, crystal);
    this.#interrupts = interrupts;
    this.#lines = lines;
    interrupts.setHandler(IRQ.RTCAlarm, () => lines.clear(ALARM_LINE));
  }

  /** The alarm is then two counts ahead or more, and cannot pass while it is being written. */
  get shortestSleepUs(): number {
    return 4 * COUNT_US;
  }

  count(): number {
    const earlier = this.#get(RTC.CNTH);
    const low = this.#get(RTC.CNTL);
    const high = this.#get(RTC.CNTH);
    return (high << 16) | (high === earlier ? low : this.#get(RTC.CNTL));
  }

  setCount(count: number): boolean {
    return this.#load(RTC.CNTH, RTC.CNTL, count);
  }

  /** It follows `awaitTick`, so the count does not change meanwhile. */
  ticks(): number {
    const passed = (CYCLES_PER_COUNT - 1 - this.#get(RTC.DIVL)) >> 2;
    return (this.count() << TICK_BITS_PER_COUNT) | passed;
  }

  awaitTick(): boolean {
    if (!this.#synchronize()) return false;
    return pollWhile(this.bus, BASE.RTC + RTC.DIVL, TICK_DIVIDER, this.#get(RTC.DIVL) & TICK_DIVIDER);
  }

  /** The alarm rings as its count ends. */
  arm(durationUs: number): boolean {
    const counts = Math.min((durationUs / COUNT_US) | 0, LONGEST_SLEEP_COUNTS);
    if (!this.#load(RTC.ALRH, RTC.ALRL, (this.count() + counts - 1) | 0)) return false;
    this.#put(RTC.CRL, KEPT & ~RTC_CRL.ALRF);
    this.#lines.watch(ALARM_LINE, true, false);
    return true;
  }

  disarm(): void {
    this.#lines.watch(ALARM_LINE, false, false);
  }

  /** The prescaler cannot be read. Writing it again loses no count. */
  protected setUp(): boolean {
    if (!this.#synchronize() || !this.#load(RTC.PRLH, RTC.PRLL, CYCLES_PER_COUNT - 1)) return false;
    this.#put(RTC.CRH, RTC_CRH.ALRIE);
    this.#interrupts.enable(IRQ.RTCAlarm);
    return true;
  }

  /** After a reset or stop mode, the registers are stale until this. */
  #synchronize(): boolean {
    this.#put(RTC.CRL, KEPT & ~RTC_CRL.RSF);
    return this.#await(RTC_CRL.RSF);
  }

  #load(high: number, low: number, value: number): boolean {
    if (!this.#await(RTC_CRL.RTOFF)) return false;
    this.#put(RTC.CRL, KEPT | RTC_CRL.CNF);
    this.#put(high, value >>> 16);
    this.#put(low, value & 0xffff);
    this.#put(RTC.CRL, KEPT);
    return this.#await(RTC_CRL.RTOFF);
  }

  #await(flag: number): boolean {
    return pollUntil(this.bus, BASE.RTC + RTC.CRL, flag, flag);
  }

  #get(offset: number): number {
    return this.bus.read32(BASE.RTC + offset) & 0xffff;
  }

  #put(offset: number, value: number): void {
    this.bus.write32(BASE.RTC + offset, value);
  }
}

/** In the first backup register, once the time has been written. */
const TIME_IS_SET = 0x534f;
const LAP_MASK = -1 >>> COUNT_BITS;

/** The counter holds the low bits of the time. The second backup register has the upper half of its last reading. */
export class F1Rtc implements RtcPort {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #counter: F1RtcCounter;

  /** The counter must be running. */
  constructor(bus: Bus, interrupts: Interrupts, counter: F1RtcCounter) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#counter = counter;
  }

  isSet(): boolean {
    return (this.#bus.read32(BASE.BKP + BKP.DR1) & 0xffff) === TIME_IS_SET;
  }

  read(): number {
    const state = this.#interrupts.mask();
    const earlier = this.#bus.read32(BASE.BKP + BKP.DR2) << 16;
    const seconds = (earlier + (((this.#counter.count() >>> COUNT_BITS) - earlier) & LAP_MASK)) >>> 0;
    this.#bus.write32(BASE.BKP + BKP.DR2, seconds >>> 16);
    this.#interrupts.restore(state);
    return seconds;
  }

  write(seconds: number): number {
    if (seconds >>> 0 !== seconds) return Status.invalidArgument;
    const state = this.#interrupts.mask();
    // The new count can be read only from the next cycle on.
    const isWritten = this.#counter.setCount(seconds << COUNT_BITS) && this.#counter.awaitTick();
    if (isWritten) {
      this.#bus.write32(BASE.BKP + BKP.DR2, seconds >>> 16);
      this.#bus.write32(BASE.BKP + BKP.DR1, TIME_IS_SET);
    }
    this.#interrupts.restore(state);
    return isWritten ? Status.ok : Status.timedOut;
  }
}
