import { HalError, type RtcPort, Status } from "@solder-os/hal";
import { field } from "../fields.js";
import { enableClock, modify } from "../rcc.js";
import {
  BASE,
  IRQ,
  PWR,
  PWR_CR,
  RCC,
  RCC_APB1ENR,
  RCC_BDCR,
  RTC,
  RTC_CR,
  RTC_ISR,
  RTC_PRER,
} from "../registers.js";
import type { Resources } from "../resources.js";
import { CENTURY, decodeDate, decodeTime, encodeDate, encodeTime, SECONDS_PER_DAY } from "./calendar.js";

/** A second has this many bits of ticks, each four cycles of the 32,768 Hz crystal. */
export const FRACTION_BITS = 13;
export const TICKS_PER_SECOND = 1 << FRACTION_BITS;
/** A day is a whole number of laps of 128 s, so a count of this width runs smoothly through midnight. */
export const TICK_BITS = FRACTION_BITS + 7;
export const TICK_MASK = (1 << TICK_BITS) - 1;
export const RtcKey = { first: 0xca, second: 0x53, lock: 0xff } as const;

const SOURCE_CRYSTAL = 1;
const CRYSTAL_TIMEOUT_US = 5_000_000;
const EVENTS = RTC_ISR.ALRAF | RTC_ISR.WUTF;
/** In the first backup register, once the time has been written. */
const TIME_IS_SET = 0x534f_4c44;

/** The calendar, whose fraction of a second also serves the low-power ticker and stop mode. */
export class Stm32Rtc implements RtcPort {
  readonly #resources: Resources;
  /** What makes up for the calendar's jumps. */
  #tickOffset = 0;

  /** After a loss of power, this waits for the crystal, which may take 2 s. */
  constructor(resources: Resources) {
    this.#resources = resources;
    enableClock(resources.bus, RCC.APB1ENR, RCC_APB1ENR.PWREN);
    modify(resources.bus, BASE.PWR + PWR.CR, 0, PWR_CR.DBP);
    // By ST's errata, a write to the backup domain could overtake that one. Reading back waits for it.
    resources.bus.read32(BASE.PWR + PWR.CR);
    this.#startCrystal();
    const dividers = field(RTC_PRER.PREDIV_A, 3) | (TICKS_PER_SECOND - 1);
    this.unlock();
    if (this.get(RTC.PRER) !== dividers) {
      this.#halt();
      // The manual asks for two writes, the synchronous divider first.
      this.put(RTC.PRER, TICKS_PER_SECOND - 1);
      this.put(RTC.PRER, dividers);
      this.#resume();
    }
    // The shadow registers would be stale after stop mode. This also ends any alarm from before a reset.
    this.put(RTC.CR, RTC_CR.BYPSHAD);
    this.lock();
  }

  isSet(): boolean {
    return this.get(RTC.BKP0R) === TIME_IS_SET;
  }

  read(): number {
    for (;;) {
      const date = this.get(RTC.DR);
      const second = this.tickOfDay() >> FRACTION_BITS;
      if (this.get(RTC.DR) === date) return CENTURY.start + decodeDate(date) * SECONDS_PER_DAY + second;
    }
  }

  write(seconds: number): number {
    if (seconds >>> 0 !== seconds || seconds < CENTURY.start || seconds >= CENTURY.end)
      return Status.invalidArgument;
    const elapsed = (seconds - CENTURY.start) >>> 0;
    const date = encodeDate(Math.floor(elapsed / SECONDS_PER_DAY));
    const { interrupts } = this.#resources;
    const state = interrupts.mask();
    this.unlock();
    this.#halt();
    const ticks = this.ticks();
    const second = (elapsed % SECONDS_PER_DAY) | 0;
    this.put(RTC.TR, encodeTime(second));
    this.put(RTC.DR, date);
    this.#resume();
    this.lock();
    this.#tickOffset = (ticks - (second << FRACTION_BITS)) & TICK_MASK;
    this.put(RTC.BKP0R, TIME_IS_SET);
    // The low-power ticker's alarm is a time of day that no longer holds. An alarm may ring early, so it does.
    if ((this.get(RTC.CR) & RTC_CR.ALRAE) !== 0) interrupts.setPending(IRQ.RTC_Alarm);
    interrupts.restore(state);
    return Status.ok;
  }

  /** A count that setting the time does not disturb. */
  ticks(): number {
    return this.ticksAt(this.tickOfDay());
  }

  ticksAt(tickOfDay: number): number {
    return (tickOfDay + this.#tickOffset) & TICK_MASK;
  }

  /** The counters are read as they run, so they are read until they agree. */
  tickOfDay(): number {
    for (;;) {
      const left = this.get(RTC.SSR);
      const time = this.get(RTC.TR);
      if (this.get(RTC.SSR) === left && this.get(RTC.TR) === time) {
        return (decodeTime(time) << FRACTION_BITS) | (TICKS_PER_SECOND - 1 - left);
      }
    }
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
    modify(this.#resources.bus, BASE.RTC + RTC.CR, clear, set);
  }

  clearEvent(flag: number): void {
    this.put(RTC.ISR, EVENTS & ~flag);
  }

  awaitFlag(flag: number): void {
    while ((this.get(RTC.ISR) & flag) === 0) {}
  }

  get(offset: number): number {
    return this.#resources.bus.read32(BASE.RTC + offset);
  }

  put(offset: number, value: number): void {
    this.#resources.bus.write32(BASE.RTC + offset, value);
  }

  #halt(): void {
    this.put(RTC.ISR, EVENTS | RTC_ISR.INIT);
    this.awaitFlag(RTC_ISR.INITF);
  }

  /**
   * By ST's errata, a calendar that is halted again just after it resumes may lose what is then written to it. The
   * cure is to wait for RSF, which comes only while the shadow registers are in use.
   */
  #resume(): void {
    this.control(RTC_CR.BYPSHAD, 0);
    this.put(RTC.ISR, EVENTS);
    this.awaitFlag(RTC_ISR.RSF);
    this.control(0, RTC_CR.BYPSHAD);
  }

  #startCrystal(): void {
    const { bus } = this.#resources;
    const address = BASE.RCC + RCC.BDCR;
    const crystal = field(RCC_BDCR.RTCSEL, SOURCE_CRYSTAL);
    const source = bus.read32(address) & RCC_BDCR.RTCSEL;
    if (source !== 0 && source !== crystal) {
      // Other firmware chose another source, which only a reset of the backup domain undoes.
      bus.write32(address, RCC_BDCR.BDRST);
      bus.write32(address, 0);
    }
    modify(bus, address, 0, RCC_BDCR.LSEON);
    if (!this.#resources.waitWhile(address, RCC_BDCR.LSERDY, 0, CRYSTAL_TIMEOUT_US)) {
      throw new HalError("UNSUPPORTED", "the 32 kHz crystal does not start: check that the board has one");
    }
    modify(bus, address, 0, crystal | RCC_BDCR.RTCEN);
  }
}
