import type { Bus, Interrupts, PowerPort } from "@solder-os/hal";
import type { TicklessSystem } from "@solder-os/targets-cortex-m";
import { BASE, CLOCK } from "../registers/common.js";
import { Peripheral } from "./peripheral.js";

/**
 * The chip gates idle clocks by itself in any sleep. Deep sleep also stops the fast crystal, which leaves the
 * board's clock on the RC oscillator. The event loop has deadlines to keep, so only `sleep` goes that deep.
 */
export class NrfPower implements PowerPort {
  readonly #clock: Peripheral;
  readonly #interrupts: Interrupts;
  readonly #system: TicklessSystem;

  constructor(bus: Bus, interrupts: Interrupts, system: TicklessSystem) {
    this.#clock = new Peripheral(bus, BASE.CLOCK);
    this.#interrupts = interrupts;
    this.#system = system;
  }

  lockDeepSleep(): void {
    this.#system.power.lockDeepSleep();
  }

  unlockDeepSleep(): number {
    return this.#system.power.unlockDeepSleep();
  }

  canDeepSleep(): boolean {
    return this.#system.power.canDeepSleep();
  }

  sleep(): void {
    const state = this.#interrupts.mask();
    const deep = this.canDeepSleep();
    if (deep) {
      this.#system.flush();
      this.#clock.trigger(CLOCK.TASKS_HFCLKSTOP);
    }
    this.#interrupts.wait();
    if (deep) this.#clock.run(CLOCK.TASKS_HFCLKSTART, CLOCK.EVENTS_HFCLKSTARTED);
    this.#interrupts.restore(state);
  }
}
