import type { HardwareTicker } from "@solder-os/hal";
import { type DeepSleep, waitDeeply } from "@solder-os/targets-cortex-m";
import { field } from "../fields.js";
import { modify } from "../rcc.js";
import { BASE, IRQ, PWR, PWR_CR, RTC, RTC_CR, RTC_ISR } from "../registers.js";
import type { Resources } from "../resources.js";
import { startClocks } from "./clocks.js";
import { clearLine, RtcLine, watchLine } from "./exti.js";
import { type Stm32Rtc, TICK_MASK } from "./rtc.js";
import type { Stm32Usart } from "./usart.js";

const SHORTEST_SLEEP_US = 5000;
/** The chip wakes this early, to have its PLL locked by the deadline. */
const WAKE_EARLY_US = 2000;
/** A tick of the RTC lasts 15,625 / 128 µs. */
const TICK = { numerator: 15_625, shift: 7, longerUs: 123 } as const;
const LONGEST_SLEEP_TICKS = 0x1_0000;
/** The wake-up timer then counts the same ticks as the calendar. */
const CRYSTAL_OVER_4 = 2;
const ARMED = RTC_CR.WUTE | RTC_CR.WUTIE;

/** Stop mode, in which the RTC's wake-up timer keeps the deadline, and its count keeps the time. */
export class Stm32StopMode implements DeepSleep {
  readonly #resources: Resources;
  readonly #rtc: Stm32Rtc;
  readonly #ticker: HardwareTicker;
  readonly #console: Stm32Usart;
  /** The part of a microsecond that earlier sleeps left over. */
  #remainder = 0;

  /** `ticker` is the system's, of 32 bits. */
  constructor(resources: Resources, rtc: Stm32Rtc, ticker: HardwareTicker, console: Stm32Usart) {
    this.#resources = resources;
    this.#rtc = rtc;
    this.#ticker = ticker;
    this.#console = console;
    modify(resources.bus, BASE.PWR + PWR.CR, 0, PWR_CR.LPDS);
    watchLine(resources, RtcLine.wakeUp, true, false);
    // The interrupt only has to end the sleep, which clears its cause.
    resources.interrupts.setHandler(IRQ.RTC_WKUP, () => {});
    resources.interrupts.enable(IRQ.RTC_WKUP);
  }

  isPossible(limitUs: number): boolean {
    return limitUs >= SHORTEST_SLEEP_US && !this.#console.isWatched();
  }

  sleep(limitUs: number): number {
    const { bus, interrupts } = this.#resources;
    while (!this.#console.isDrained()) {}
    this.#arm(Math.min(((limitUs - WAKE_EARLY_US) / TICK.longerUs) | 0, LONGEST_SLEEP_TICKS));
    const startTick = this.#nextTick();
    const startCount = this.#ticker.read();
    waitDeeply(bus, interrupts);
    startClocks(bus);
    const ticks = (this.#nextTick() - startTick) & TICK_MASK;
    const countedUs = (this.#ticker.read() - startCount) | 0;
    this.#disarm();
    const scaled = (ticks * TICK.numerator + this.#remainder) >>> 0;
    this.#remainder = scaled & ((1 << TICK.shift) - 1);
    return Math.max(0, (scaled >>> TICK.shift) - countedUs);
  }

  /** Both ends of a sleep are measured at the start of a tick, or each could put the clock out by a whole one. */
  #nextTick(): number {
    const fraction = this.#rtc.get(RTC.SSR);
    while (this.#rtc.get(RTC.SSR) === fraction) {}
    return this.#rtc.ticks();
  }

  #arm(ticks: number): void {
    const rtc = this.#rtc;
    rtc.awaitFlag(RTC_ISR.WUTWF);
    rtc.clearEvent(RTC_ISR.WUTF);
    rtc.unlock();
    rtc.put(RTC.WUTR, ticks - 1);
    rtc.control(RTC_CR.WCKSEL, field(RTC_CR.WCKSEL, CRYSTAL_OVER_4));
    rtc.control(0, ARMED);
    rtc.lock();
  }

  #disarm(): void {
    const rtc = this.#rtc;
    rtc.unlock();
    rtc.control(ARMED, 0);
    rtc.lock();
    clearLine(this.#resources, RtcLine.wakeUp);
  }
}
