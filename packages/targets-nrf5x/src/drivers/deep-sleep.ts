import type { Bus, Interrupts } from "@solder-os/hal";
import { type DeepSleep, waitDeeply } from "@solder-os/targets-cortex-m";
import { ANY, BASE, CLOCK, RTC, RTC_COUNTER } from "../registers/common.js";
import { BASE as NRF52_BASE } from "../registers/nrf52.js";
import { startCrystal, stopCrystal } from "./clocks.js";
import type { LowFrequencyClock } from "./low-frequency-clock.js";
import { Peripheral } from "./peripheral.js";
import type { SuspendableTicker } from "./ticker.js";
import type { Uarte } from "./uarte.js";

const SHORTEST_SLEEP_US = 2000;
/** By Nordic's `nrf_sdm.h`, the RC oscillator keeps within 500 ppm if it is calibrated this often. */
const CALIBRATION_PERIOD_US = 8_000_000;
/** 512 ticks of the RTC last exactly 15,625 µs. */
const BLOCK = { shift: 9, mask: 511, us: 15_625 } as const;
const TICK_MASK = RTC_COUNTER.COUNTER;
const LAP_US = 512_000_000;
const LONGEST_SLEEP_US = 500_000_000;
const HALF_TICK_US = 15;
/** How far the timer may be from the RTC after a wake-up: a tick and a half, and its error until the crystal runs. */
const AGREEMENT_US = 96;
/** A compare value that is nearer to the count than this may not ring. */
const LEAD_TICKS = 3;

function ticksToUs(ticks: number): number {
  return ((ticks >> BLOCK.shift) * BLOCK.us + (((ticks & BLOCK.mask) * BLOCK.us) >> BLOCK.shift)) | 0;
}

function usToTicks(us: number): number {
  const blocks = (us / BLOCK.us) | 0;
  const restUs = (us - blocks * BLOCK.us) | 0;
  return (blocks << BLOCK.shift) + (((restUs << BLOCK.shift) / BLOCK.us) | 0);
}

/** What deep sleep needs of the board. */
export interface SleepingBoard {
  readonly ticker: SuspendableTicker;
  readonly console: Uarte;
  readonly lowFrequencyClock: LowFrequencyClock;
  /** Powers down whatever else would keep the fast clock running. */
  prepare(): void;
}

/**
 * An nRF52 stops its fast clock once nothing needs it. This stops all that does: the crystal, the system's timer and
 * the console. RTC2 keeps the deadline and the time.
 *
 * Measuring each sleep by itself would add up an error of up to a tick each time. So the time at which the RTC read
 * zero is kept, and every wake-up works out the time from that.
 */
export class NrfDeepSleep implements DeepSleep {
  readonly #rtc: Peripheral;
  readonly #interrupts: Interrupts;
  readonly #board: SleepingBoard;
  /** Like all times here, these wrap at 32 bits. */
  #sleptUs = 0;
  #lapStartUs = 0;
  #calibrationDueUs = 0;

  constructor(bus: Bus, interrupts: Interrupts, board: SleepingBoard) {
    const clock = new Peripheral(bus, BASE.CLOCK);
    this.#rtc = new Peripheral(bus, NRF52_BASE.RTC2);
    this.#interrupts = interrupts;
    this.#board = board;
    // Both interrupts only have to end a sleep, so nothing would clear a cause that a bootloader has left on.
    clock.write(ANY.INTENCLR, -1);
    this.#rtc.write(ANY.INTENCLR, -1);
    interrupts.setHandler(clock.interrupt, () => {
      if (clock.happened(CLOCK.EVENTS_LFCLKSTARTED)) clock.interruptOn(CLOCK.EVENTS_LFCLKSTARTED, false);
      if (clock.happened(CLOCK.EVENTS_DONE)) clock.interruptOn(CLOCK.EVENTS_DONE, false);
    });
    interrupts.setHandler(this.#rtc.interrupt, () => {});
    interrupts.enable(this.#rtc.interrupt);
  }

  isPossible(limitUs: number): boolean {
    if (limitUs < SHORTEST_SLEEP_US || this.#board.console.awaitsRoom) return false;
    const slow = this.#board.lowFrequencyClock;
    if (slow.source === "synthesized" || !slow.startInBackground(this.#interrupts)) return false;
    return slow.source === "crystal" || this.#keepCalibrated();
  }

  sleep(limitUs: number): number {
    const rtc = this.#rtc;
    const { ticker, console, lowFrequencyClock } = this.#board;
    const longestUs = lowFrequencyClock.source === "rc" ? this.#untilCalibrationUs() : LONGEST_SLEEP_US;
    const endUs = (this.#nowUs() + Math.min(limitUs, longestUs)) | 0;
    rtc.trigger(RTC.TASKS_START);
    console.suspend();
    this.#board.prepare();

    const startTick = rtc.read(RTC.COUNTER);
    const startUs = this.#nowUs();
    const ticks = usToTicks(Math.max(0, (endUs - startUs) | 0));
    if (ticks <= LEAD_TICKS) return 0;
    this.#align(startTick, startUs);
    rtc.write(RTC.CC0, (startTick + ticks) & TICK_MASK);
    rtc.clear(RTC.EVENTS_COMPARE0);
    rtc.interruptOn(RTC.EVENTS_COMPARE0, true);

    ticker.suspend();
    stopCrystal(rtc.bus);
    waitDeeply(rtc.bus, this.#interrupts);
    // Handlers need not wait for the crystal. What the timer gains or loses meanwhile, the next wake-up corrects.
    startCrystal(rtc.bus);
    const missedUs = this.#missedSince(startTick);
    ticker.resume();

    rtc.interruptOn(RTC.EVENTS_COMPARE0, false);
    rtc.clear(RTC.EVENTS_COMPARE0);
    return missedUs;
  }

  #nowUs(): number {
    return (this.#board.ticker.read() + this.#sleptUs) | 0;
  }

  #untilCalibrationUs(): number {
    return (this.#calibrationDueUs - this.#nowUs()) | 0;
  }

  /** False while a calibration runs, since that needs the fast crystal. */
  #keepCalibrated(): boolean {
    const leftUs = this.#untilCalibrationUs();
    // After a long time awake, the difference has wrapped.
    if (leftUs >= SHORTEST_SLEEP_US && leftUs <= CALIBRATION_PERIOD_US) return true;
    if (!this.#board.lowFrequencyClock.calibrateInBackground(this.#interrupts)) return false;
    this.#calibrationDueUs = (this.#nowUs() + CALIBRATION_PERIOD_US) | 0;
    return true;
  }

  /** After a long time awake the two crystals have drifted apart, or the RTC has wrapped. The timer is then right. */
  #align(tick: number, nowUs: number): void {
    const lapStartUs = (nowUs - ticksToUs(tick) - HALF_TICK_US) | 0;
    if (Math.abs((lapStartUs - this.#lapStartUs) | 0) > AGREEMENT_US) this.#lapStartUs = lapStartUs;
  }

  #missedSince(startTick: number): number {
    const stoppedUs = this.#nowUs();
    const tick = this.#rtc.read(RTC.COUNTER);
    if (tick < startTick) this.#lapStartUs = (this.#lapStartUs + LAP_US) | 0;
    const missedUs = Math.max(0, (this.#lapStartUs + ticksToUs(tick) - stoppedUs) | 0);
    this.#sleptUs = (this.#sleptUs + missedUs) | 0;
    return missedUs;
  }
}
