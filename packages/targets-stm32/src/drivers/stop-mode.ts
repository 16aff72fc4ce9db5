import type { Bus, HardwareTicker, Interrupts } from "@solder-os/hal";
import { type DeepSleep, waitDeeply } from "@solder-os/targets-cortex-m";
import type { ClockTree } from "./clock-tree.js";
import { type ExtiLines, PIN_LINES } from "./exti-lines.js";
import type { Stm32Usart } from "./usart.js";
import { TICK_MASK, type WakeTimer } from "./wake-timer.js";

/** The chip wakes this early, to have its PLL locked by the deadline. A crystal must start first. */
const WAKE_EARLY_US = { plain: 2000, withCrystal: 4000 } as const;
/** Longer than a waking takes. */
const QUIET_US = { plain: 1000, withCrystal: 3000 } as const;
/** A tick of the RTC lasts 15,625 / 128 µs. */
const TICK = { numerator: 15_625, shift: 7 } as const;
/** The core's AIRCR, and the word that asks it for a reset. */
const RESET_REQUEST = { address: 0xe000_ed0c, word: 0x05fa_0004 } as const;

export interface StopModeOptions {
  readonly bus: Bus;
  readonly interrupts: Interrupts;
  readonly timer: WakeTimer;
  readonly lines: ExtiLines;
  /** The system's. */
  readonly ticker: HardwareTicker;
  readonly console: Stm32Usart;
  readonly clocks: ClockTree;
}

/** Stop mode, in which the RTC keeps the deadline and the time. */
export class Stm32StopMode implements DeepSleep {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #timer: WakeTimer;
  readonly #lines: ExtiLines;
  readonly #ticker: HardwareTicker;
  readonly #console: Stm32Usart;
  readonly #clocks: ClockTree;
  /** False once the RTC has failed to answer, since it could then not wake the chip. */
  #works = true;
  /** The part of a microsecond that earlier sleeps left over. */
  #remainder = 0;
  #expectsEdge = false;

  constructor({ bus, interrupts, timer, lines, ticker, console, clocks }: StopModeOptions) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#timer = timer;
    this.#lines = lines;
    this.#ticker = ticker;
    this.#console = console;
    this.#clocks = clocks;
  }

  isPossible(limitUs: number): boolean {
    return (
      limitUs >= this.#timer.shortestSleepUs &&
      this.#works &&
      !this.#console.hasMoreToSend() &&
      this.#timer.isRunning()
    );
  }

  sleep(limitUs: number): number {
    if (this.#expectsEdge) return this.#awaitEdge();
    // The event loop comes back, so a slow console does not keep interrupts masked.
    if (!this.#console.drainBriefly()) return 0;
    const asleepUs =
      limitUs - (this.#clocks.plan.hasCrystal ? WAKE_EARLY_US.withCrystal : WAKE_EARLY_US.plain);
    // Both ends of a sleep are measured at the start of a tick, or each could put the clock out by a whole one.
    this.#works = this.#timer.arm(asleepUs) && this.#timer.awaitTick();
    const missedUs = this.#works ? this.#stop(asleepUs) : 0;
    this.#timer.disarm();
    this.#expectsEdge = this.#hasPinEdge();
    return missedUs;
  }

  /** Edges that come while the chip wakes count as one, so it sleeps lightly for as long as they come quickly. */
  #awaitEdge(): number {
    const quietUs = this.#clocks.plan.hasCrystal ? QUIET_US.withCrystal : QUIET_US.plain;
    this.#setAlarm(this.#ticker.read() + quietUs);
    this.#interrupts.wait();
    this.#expectsEdge = this.#hasPinEdge();
    return 0;
  }

  #stop(asleepUs: number): number {
    const startTick = this.#timer.ticks();
    const startCount = this.#ticker.read();
    // Under a debugger or in an emulator the ticker may go on counting, and it then keeps the deadline too.
    this.#setAlarm(startCount + Math.min(asleepUs, this.#countMask >>> 1));
    waitDeeply(this.#bus, this.#interrupts);
    // Every open port has dividers for the PLL's rate. After a reset they can do without it.
    if (!this.#clocks.resume()) this.#bus.write32(RESET_REQUEST.address, RESET_REQUEST.word);
    this.#works = this.#timer.awaitTick();
    const ticks = (this.#timer.ticks() - startTick) & TICK_MASK;
    const countedUs = (this.#ticker.read() - startCount) & this.#countMask;
    const scaled = (ticks * TICK.numerator + this.#remainder) >>> 0;
    this.#remainder = scaled & ((1 << TICK.shift) - 1);
    return Math.max(0, (scaled >>> TICK.shift) - countedUs);
  }

  #hasPinEdge(): boolean {
    return (this.#lines.pending() & PIN_LINES) !== 0;
  }

  #setAlarm(count: number): void {
    this.#ticker.setAlarm((count & this.#countMask) >>> 0);
  }

  get #countMask(): number {
    return -1 >>> (32 - this.#ticker.bits);
  }
}
