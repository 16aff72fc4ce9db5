import type { Bus, HardwareTicker, Interrupts } from "@solder-os/hal";
import { SysTickCounter } from "@solder-os/targets-cortex-m";
import { CORE_MHZ } from "./clock.js";
import {
  SYSCTL,
  SYSCTL_RCGC1,
  TIMER_CFG,
  TIMER_CTL,
  TIMER_INTERRUPT,
  TIMER_TAMR,
  TIMER0,
  TIMER0A_INTERRUPT,
  writeBits,
} from "./registers.js";

/** QEMU's timers interrupt but cannot be read, so SysTick counts and timer 0 rings the alarm. */
export class StellarisTicker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits: number;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #counter: SysTickCounter;

  constructor(bus: Bus, interrupts: Interrupts) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#counter = new SysTickCounter(bus, CORE_MHZ);
    this.bits = this.#counter.bits;
  }

  start(handler: () => void): void {
    this.#counter.start();
    writeBits(this.#bus, SYSCTL.RCGC1, SYSCTL_RCGC1.TIMER0, true);
    this.cancelAlarm();
    this.#bus.write32(TIMER0.CFG, TIMER_CFG.WIDTH_32);
    this.#bus.write32(TIMER0.TAMR, TIMER_TAMR.ONE_SHOT);
    this.#bus.write32(TIMER0.IMR, TIMER_INTERRUPT.TATO);
    this.#interrupts.setHandler(TIMER0A_INTERRUPT, () => {
      // An alarm that was cancelled too late is still pending in the NVIC.
      if (this.#bus.read32(TIMER0.MIS) === 0) return;
      this.cancelAlarm();
      handler();
    });
    this.#interrupts.enable(TIMER0A_INTERRUPT);
  }

  read(): number {
    return this.#counter.read();
  }

  setAlarm(count: number): void {
    const state = this.#interrupts.mask();
    const delayUs = (count - this.read()) & ((1 << this.bits) - 1);
    this.cancelAlarm();
    this.#bus.write32(TIMER0.TAILR, Math.max(1, delayUs) * CORE_MHZ);
    this.#bus.write32(TIMER0.CTL, TIMER_CTL.TAEN);
    this.#interrupts.restore(state);
  }

  cancelAlarm(): void {
    this.#bus.write32(TIMER0.CTL, 0);
    this.#bus.write32(TIMER0.ICR, TIMER_INTERRUPT.TATO);
  }
}
