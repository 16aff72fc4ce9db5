import type { Bus } from "@solder-os/hal";
import { field } from "../fields.js";
import { modify } from "../rcc.js";
import { RCC_CR } from "../registers.js";
import { pollUntil } from "../waiting.js";

/** The clock tree, as it was solved while building. */
export interface ClockPlan {
  readonly coreHz: number;
  /** Of every APB, and the code of their divider. */
  readonly apbHz: number;
  readonly apbCode: number;
  /** Settings of the PLL that make `coreHz`, to be tried in order. With none, the PLL stays off. */
  readonly pllSettings: readonly number[];
  /** Whether the external source is a crystal, and not a clock on OSC_IN. */
  readonly hasCrystal: boolean;
  readonly waitStates: number;
}

/**
 * The PLLs that only a bootloader would have started: PLL2 and PLL3 of an F1, PLLI2S and PLLSAI of an F4, and PLLSAI1
 * and PLLSAI2 of an L4. They share the main one's source. Where a chip has none, the bits read as 0.
 */
export const OTHER_PLLS = { on: (1 << 26) | (1 << 28), ready: (1 << 27) | (1 << 29) } as const;

/** Some milliseconds without the PLL. An external clock is ready within a few of its cycles. */
const EXTERNAL_POLLS = 4000;
/** At least the 100 ms that ST's driver allows. */
const CRYSTAL_POLLS = 400_000;

/** Starts the PLL, and brings it back after stop mode. Every family has the same bits for that, at the RCC's base. */
export abstract class ClockTree<Plan extends ClockPlan = ClockPlan> {
  /** The rates that the chip has, which are the plan's unless the PLL has failed. */
  coreHz: number;
  apbHz: number;
  readonly plan: Plan;
  protected readonly bus: Bus;
  readonly #control: number;
  /** Which of the plan's settings works, or -1. */
  #working = -1;

  constructor(bus: Bus, plan: Plan, rccBase: number, internalHz: number) {
    this.bus = bus;
    this.plan = plan;
    this.#control = rccBase;
    this.coreHz = internalHz;
    this.apbHz = internalHz;
  }

  /** Puts the core and its buses on the internal oscillator, undivided. */
  protected abstract useInternal(): void;
  /** Sets up the power controller and the rest, while the PLL is off. */
  protected abstract prepare(): void;
  protected abstract isExternal(settings: number): boolean;
  protected abstract loadPll(settings: number): void;
  /** Moves the core to the PLL, which has locked. */
  protected abstract usePll(): boolean;

  /** Timers run at twice the rate of a bus whose clock is divided. */
  get timerHz(): number {
    return this.apbHz === this.coreHz ? this.coreHz : this.apbHz << 1;
  }

  /** Sets the clocks up, whatever a bootloader has left. */
  start(): this {
    this.#stopPll();
    this.prepare();
    if (this.#startPll(0)) {
      this.coreHz = this.plan.coreHz;
      this.apbHz = this.plan.apbHz;
    }
    return this;
  }

  /** After stop mode. Returns whether the rates are back. A source that has failed is not tried again. */
  resume(): boolean {
    // A pending interrupt can keep the chip out of stop mode, and a running PLL must not be set up again.
    if (this.#working < 0 || (this.bus.read32(this.#control) & RCC_CR.PLLON) !== 0) return true;
    return this.#startPll(this.#working);
  }

  /** Writes a field, and waits until another, or the same, shows that value. */
  protected choose(address: number, choice: number, status: number, value: number): boolean {
    modify(this.bus, address, choice, field(choice, value));
    return pollUntil(this.bus, address, status, field(status, value));
  }

  #stopPll(): void {
    this.useInternal();
    modify(this.bus, this.#control, RCC_CR.PLLON | OTHER_PLLS.on | RCC_CR.HSEON | RCC_CR.CSSON, 0);
    pollUntil(this.bus, this.#control, RCC_CR.PLLRDY | OTHER_PLLS.ready | RCC_CR.HSERDY, 0);
  }

  /** Tries the settings from the `first` on: an external source, and then the less exact internal oscillator. */
  #startPll(first: number): boolean {
    const { pllSettings } = this.plan;
    for (let attempt = first; attempt < pllSettings.length; attempt++) {
      if (this.#lockPll(pllSettings[attempt]) && this.usePll()) {
        this.#working = attempt;
        return true;
      }
      this.#stopPll();
    }
    return false;
  }

  #lockPll(settings: number): boolean {
    if (this.isExternal(settings) && !this.#startExternalClock()) return false;
    this.loadPll(settings);
    modify(this.bus, this.#control, 0, RCC_CR.PLLON);
    return pollUntil(this.bus, this.#control, RCC_CR.PLLRDY, RCC_CR.PLLRDY);
  }

  #startExternalClock(): boolean {
    const { hasCrystal } = this.plan;
    modify(this.bus, this.#control, RCC_CR.HSEBYP, hasCrystal ? 0 : RCC_CR.HSEBYP);
    modify(this.bus, this.#control, 0, RCC_CR.HSEON);
    const polls = hasCrystal ? CRYSTAL_POLLS : EXTERNAL_POLLS;
    return pollUntil(this.bus, this.#control, RCC_CR.HSERDY, RCC_CR.HSERDY, polls);
  }
}
