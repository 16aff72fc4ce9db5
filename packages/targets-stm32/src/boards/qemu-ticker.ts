import type { Bus, HardwareTicker, Interrupts } from "@solder-os/hal";
import { SysTickAlarm } from "@solder-os/targets-cortex-m";
import { enableClock } from "../rcc.js";
import { BASE, RCC, RCC_APB1ENR, TIM, TIM_CR1, TIM_EGR } from "../registers.js";

/** QEMU clocks its timers at 1 GHz, whatever the RCC says. */
const TIMER_CYCLES_PER_US = 1000;
/** SysTick's reference clock is an eighth of the core's 168 MHz, so one alarm spans up to 0.8 s. */
const SYSTICK_CYCLES_PER_US = 21;

/** For QEMU only. Its TIM2 counts but has no compare interrupt, so SysTick rings the alarm. */
export class QemuTicker implements HardwareTicker {
  readonly frequencyHz = 1_000_000;
  readonly bits = 32;
  readonly #bus: Bus;
  readonly #alarm: SysTickAlarm;

  constructor(bus: Bus, interrupts: Interrupts) {
    this.#bus = bus;
    this.#alarm = new SysTickAlarm(bus, interrupts, SYSTICK_CYCLES_PER_US);
  }

  start(handler: () => void): void {
    this.#alarm.cancel();
    this.#alarm.setHandler(handler);
    enableClock(this.#bus, BASE.RCC + RCC.APB1ENR, RCC_APB1ENR.TIM2EN);
    if ((this.#bus.read32(BASE.TIM2 + TIM.CR1) & TIM_CR1.CEN) !== 0) return;
    this.#bus.write32(BASE.TIM2 + TIM.PSC, TIMER_CYCLES_PER_US - 1);
    this.#bus.write32(BASE.TIM2 + TIM.ARR, 0xffff_ffff);
    this.#bus.write32(BASE.TIM2 + TIM.EGR, TIM_EGR.UG);
    this.#bus.write32(BASE.TIM2 + TIM.CR1, TIM_CR1.CEN);
  }

  read(): number {
    return this.#bus.read32(BASE.TIM2 + TIM.CNT);
  }

  setAlarm(count: number): void {
    this.#alarm.set((count - this.read()) >>> 0);
  }

  cancelAlarm(): void {
    this.#alarm.cancel();
  }
}
