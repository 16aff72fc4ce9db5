import { type PwmPort, Status } from "@solder-os/hal";
import { dividerFor, field } from "../fields.js";
import { modify } from "../rcc.js";
import { TIM, TIM_BDTR, TIM_CCER, TIM_CCMR1, TIM_CR1, TIM_DIER, TIM_EGR, TIM_SR } from "../registers.js";
import type { Claim, Lease, Resources, Route } from "../resources.js";
import { Trait } from "../units.js";
import type { Stm32Pin } from "./gpio.js";
import { SleepLock } from "./sleep-lock.js";

export interface PwmRoute extends Route {
  /** From 1 to 4. */
  readonly channel: number;
}

/** The output is high while the counter is below the compare value. */
export const PWM_MODE_1 = 6;
/** One less than a counter of 16 bits allows, so that a compare value can lie above every count. */
const LONGEST_PERIOD_TICKS = 0xffff;
const SHORTEST_PERIOD_TICKS = 2;
/** At up to 100 MHz, which no timer exceeds, 32 bits count this in half cycles. */
const LONGEST_PERIOD_US = 20_000_000;
const RUNNING = TIM_CR1.CEN | TIM_CR1.ARPE;

/** Times are in half cycles, so that whole numbers are enough to round to the nearest tick. */
function nearestTick(halfCycles: number, prescaler: number): number {
  return (((halfCycles + prescaler) >>> 1) / prescaler) | 0;
}

/** A timer, whose period its channels share. The masks have a bit for each channel. */
class PwmTimer {
  readonly lease: Lease;
  readonly halfCyclesPerUs: number;
  open = 0;
  active = 0;
  #prescaler = 0;
  #periodTicks = 0;
  /** The channels that need the clock: those that have a pulse, or have yet to end their last. */
  #pulsing = 0;
  readonly #resources: Resources;
  readonly #lock: SleepLock;

  constructor(resources: Resources, lease: Lease) {
    this.lease = lease;
    this.halfCyclesPerUs = (resources.timerHz / 500_000) | 0;
    this.#resources = resources;
    this.#lock = new SleepLock(resources.power, "PWM");
    resources.interrupts.setHandler(lease.unit.interrupt, () => this.#serve());
    resources.interrupts.enable(lease.unit.interrupt);
    if ((lease.unit.traits & Trait.gated) !== 0) lease.write(TIM.BDTR, TIM_BDTR.MOE);
  }

  /** The times are in half cycles. Interrupts must be masked. */
  set(index: number, period: number, pulse: number): number {
    const { lease } = this;
    const cycles = (period + 1) >>> 1;
    if (cycles < SHORTEST_PERIOD_TICKS) return Status.invalidArgument;
    const prescaler =
      (lease.unit.traits & Trait.wide) !== 0 ? 1 : dividerFor(cycles, LONGEST_PERIOD_TICKS) | 0;
    const periodTicks = nearestTick(period, prescaler);
    const pulseTicks = nearestTick(pulse, prescaler);
    if (prescaler === this.#prescaler && periodTicks === this.#periodTicks) {
      lease.write(TIM.CCR1 + index * 4, pulseTicks);
    } else if ((this.active & ~(1 << index)) === 0) {
      this.#changePeriod(index, prescaler, periodTicks, pulseTicks);
    } else return Status.busy;
    this.active |= 1 << index;
    this.#track(index, pulseTicks > 0);
    return Status.ok;
  }

  /** Interrupts must be masked. */
  closeChannel(index: number): void {
    this.open &= ~(1 << index);
    this.active &= this.open;
    this.#rest(1 << index);
    if (this.open !== 0) return;
    this.#resources.interrupts.disable(this.lease.unit.interrupt);
    this.lease.release();
  }

  /** Stop mode freezes an output. After a compare value of 0 is written, it is low for good from the next match. */
  #track(index: number, hasPulse: boolean): void {
    const { lease } = this;
    const watched = lease.read(TIM.DIER);
    const bit = TIM_DIER.CC1IE << index;
    if (hasPulse) {
      if ((watched & bit) !== 0) lease.write(TIM.DIER, watched & ~bit);
      this.#pulsing |= 1 << index;
      this.#lock.take();
    } else if ((this.#pulsing & (1 << index)) !== 0) {
      lease.write(TIM.SR, 0xffff & ~(TIM_SR.CC1IF << index));
      lease.write(TIM.DIER, watched | bit);
    }
  }

  #serve(): void {
    const state = this.#resources.interrupts.mask();
    // A channel's flag and its enable bit are both one place above its bit in our masks.
    if (this.lease.held) this.#rest((this.lease.read(TIM.SR) & this.lease.read(TIM.DIER)) >> 1);
    this.#resources.interrupts.restore(state);
  }

  #rest(channels: number): void {
    this.lease.write(TIM.DIER, this.lease.read(TIM.DIER) & ~(channels << 1));
    this.#pulsing &= ~channels;
    if (this.#pulsing === 0) this.#lock.release();
  }

  #changePeriod(index: number, prescaler: number, periodTicks: number, pulseTicks: number): void {
    const { lease } = this;
    const running = lease.read(TIM.CR1) & RUNNING;
    // UDIS keeps a period from starting with only some of the three values.
    lease.write(TIM.CR1, running | TIM_CR1.UDIS);
    lease.write(TIM.PSC, prescaler - 1);
    lease.write(TIM.ARR, periodTicks - 1);
    lease.write(TIM.CCR1 + index * 4, pulseTicks);
    if (running === 0) {
      lease.write(TIM.CR1, TIM_CR1.ARPE);
      lease.write(TIM.EGR, TIM_EGR.UG);
    }
    lease.write(TIM.CR1, RUNNING);
    this.#prescaler = prescaler;
    this.#periodTicks = periodTicks;
  }
}

class PwmOutput implements PwmPort {
  readonly #resources: Resources;
  readonly #timer: PwmTimer;
  readonly #claim: Claim;
  readonly #pin: Stm32Pin;
  readonly #index: number;

  constructor(resources: Resources, timer: PwmTimer, claim: Claim, route: PwmRoute) {
    const index = route.channel - 1;
    this.#resources = resources;
    this.#timer = timer;
    this.#claim = claim;
    this.#pin = resources.pin(route.pin);
    this.#index = index;
    const { base } = route.unit;
    const modeRegister = base + (index < 2 ? TIM.CCMR1 : TIM.CCMR2);
    const shift = (index & 1) * 8;
    const mode = field(TIM_CCMR1.OC1M, PWM_MODE_1);
    // The 0 goes in before the preload is on, so that an earlier output's pulse never shows.
    modify(resources.bus, modeRegister, 0xff << shift, 0);
    timer.lease.write(TIM.CCR1 + index * 4, 0);
    modify(resources.bus, modeRegister, 0, (mode | TIM_CCMR1.OC1PE) << shift);
    modify(resources.bus, base + TIM.CCER, 0, TIM_CCER.CC1E << (index * 4));
    this.#pin.configureAlternate(route.alternate, "push-pull", "none");
    timer.open |= 1 << index;
  }

  set(periodUs: number, pulseUs: number): number {
    if (!this.#claim.held) return Status.closed;
    if (!(periodUs <= LONGEST_PERIOD_US && pulseUs >= 0 && pulseUs <= periodUs))
      return Status.invalidArgument;
    const timer = this.#timer;
    const period = (periodUs * timer.halfCyclesPerUs) >>> 0;
    const pulse = (pulseUs * timer.halfCyclesPerUs) >>> 0;
    const state = this.#resources.interrupts.mask();
    const status = timer.set(this.#index, period, pulse);
    this.#resources.interrupts.restore(state);
    return status;
  }

  close(): void {
    if (!this.#claim.held) return;
    const timer = this.#timer;
    const state = this.#resources.interrupts.mask();
    this.#claim.held = false;
    this.#pin.disconnect();
    modify(this.#resources.bus, timer.lease.unit.base + TIM.CCER, TIM_CCER.CC1E << (this.#index * 4), 0);
    timer.closeChannel(this.#index);
    this.#resources.interrupts.restore(state);
  }
}

function channelName(route: PwmRoute): string {
  return `${route.unit.name}_CH${route.channel}`;
}

/** Shares the timers among PWM outputs. A timer forbids deep sleep while one of its outputs has a pulse. */
export class Stm32Pwm {
  readonly #resources: Resources;
  #timers: PwmTimer[] = [];

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  open(name: string, everyRoute: readonly PwmRoute[]): PwmPort {
    const resources = this.#resources;
    const routes = resources.routesOf(name, "a PWM output", everyRoute);
    this.#timers = this.#timers.filter((each) => each.lease.held);
    // A timer of its own leaves the output free to choose its period.
    const route =
      routes.find((each) => resources.isFree(each.unit.name)) ??
      routes.find((each) => this.#timerOf(each) !== undefined && resources.isFree(channelName(each))) ??
      routes[0];
    let timer = this.#timerOf(route);
    // The analog sampler or the ticker may have the timer, or on an F1 an output that needs another remapping.
    // Nothing must be claimed by the time that that throws.
    if (timer === undefined) resources.requireFree(route.unit.name);
    const claim = resources.claim([name, channelName(route)]);
    if (timer === undefined) {
      timer = new PwmTimer(resources, resources.lease(route.unit));
      this.#timers.push(timer);
    }
    return new PwmOutput(resources, timer, claim, route);
  }

  #timerOf(route: PwmRoute): PwmTimer | undefined {
    return this.#timers.find((each) => each.lease.unit === route.unit);
  }
}
