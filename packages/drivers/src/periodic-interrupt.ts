import type { Closeable, Dispatcher, HardwareTicker, InterruptPriority } from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import { adopt } from "./adopt.js";
import { checkNumber } from "./arguments.js";
import { setPriority } from "./priority.js";

export interface PeriodicInterruptOptions {
  /** May have a fraction, such as 62.5 for 16 kHz. At most half the ticker's range. */
  readonly periodUs: number;
  /** From 0, the default, to 3. The handler preempts those of lower priorities. */
  readonly priority?: InterruptPriority;
  /** Is held until `close`, so that the program goes on running. */
  readonly dispatcher?: Dispatcher;
}

const US_PER_SECOND = 1_000_000;
/** The part of a period that is less than a tick is counted in units of 2⁻³⁰ ticks. */
const FRACTION_BITS = 30;
const FRACTION_MASK = (1 << FRACTION_BITS) - 1;

/**
 * Calls a handler in an interrupt at a fixed rate, from one period after it is made. The handler must not allocate.
 * Periods are counted from the start, so a late call does not delay the next, and each lies within a tick of its time.
 */
export class PeriodicInterrupt {
  readonly #ticker: HardwareTicker & Closeable;
  readonly #dispatcher: Dispatcher;
  readonly #handler: () => void;
  /** Shifting by this makes the difference of two counts a signed number. */
  readonly #spareBits: number;
  readonly #leadTicks: number;
  readonly #wholeTicks: number;
  readonly #fraction: number;
  #dueCount = 0;
  #dueFraction = 0;
  #count = 0;
  #missed = 0;
  #closed = false;

  constructor(ticker: HardwareTicker & Closeable, options: PeriodicInterruptOptions, handler: () => void) {
    this.#ticker = ticker;
    this.#dispatcher = options.dispatcher ?? standardDispatcher;
    this.#handler = handler;
    this.#spareBits = 32 - ticker.bits;
    this.#leadTicks = Math.max(ticker.alarmLeadTicks ?? 1, ticker.alarmGapTicks ?? 1);
    const ticks = adopt(ticker, () => {
      if (options.priority !== undefined) setPriority(ticker, options.priority);
      return this.#ticksOf(options.periodUs);
    });
    this.#wholeTicks = ticks | 0;
    this.#fraction = ((ticks - this.#wholeTicks) * (FRACTION_MASK + 1)) | 0;
    this.#dispatcher.hold();
    ticker.start(() => this.#ring());
    this.#dueCount = ticker.read() | 0;
    this.#advance();
    this.#arm();
  }

  /** How often the handler has been called. It wraps at 2³². */
  get count(): number {
    return this.#count >>> 0;
  }

  /** How many periods had no call, because the call before had not ended when they began. It wraps at 2³². */
  get missed(): number {
    return this.#missed >>> 0;
  }

  /** Stops the calls, and closes the ticker. Only the main program may call this. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#ticker.close();
    this.#dispatcher.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #ticksOf(periodUs: number): number {
    const ticksPerUs = this.#ticker.frequencyHz / US_PER_SECOND;
    const halfLap = 0x7fff_ffff >>> this.#spareBits;
    const shortestUs = Math.ceil((this.#leadTicks + 1) / ticksPerUs);
    return checkNumber("periodUs", periodUs, shortestUs, Math.floor(halfLap / ticksPerUs)) * ticksPerUs;
  }

  /** An alarm may ring early. */
  #ring(): void {
    if (this.#ticksToDue(this.#ticker.read()) === 0) {
      this.#count = (this.#count + 1) | 0;
      this.#handler();
      for (this.#advance(); this.#ticksToDue(this.#ticker.read()) === 0; this.#advance())
        this.#missed = (this.#missed + 1) | 0;
    }
    this.#arm();
  }

  #advance(): void {
    const fraction = this.#dueFraction + this.#fraction;
    this.#dueFraction = fraction & FRACTION_MASK;
    this.#dueCount = (this.#dueCount + this.#wholeTicks + (fraction >>> FRACTION_BITS)) | 0;
  }

  /** An alarm whose count passes while it is being set would ring a lap late, so it is set again, further ahead. */
  #arm(): void {
    for (let lead = this.#leadTicks; ; lead = (lead + 1) | 0) {
      const now = this.#ticker.read();
      const alarm = (now + Math.max(lead, this.#ticksToDue(now))) | 0;
      this.#ticker.setAlarm((alarm << this.#spareBits) >>> this.#spareBits);
      if (this.#ticksUntil(alarm) > 0) return;
    }
  }

  /** 0 once the call is due. No call is over a period away, so a greater distance means a delay of over half a lap. */
  #ticksToDue(now: number): number {
    const ticks = this.#signed(this.#dueCount - now);
    return ticks > 0 && ticks - 1 <= this.#wholeTicks ? ticks : 0;
  }

  #ticksUntil(count: number): number {
    return this.#signed(count - this.#ticker.read());
  }

  #signed(ticks: number): number {
    return (ticks << this.#spareBits) >> this.#spareBits;
  }
}
