import type { Resources } from "../resources.js";
import { type AnalogOutRoutes, Stm32AnalogOut } from "./dac.js";
import { SleepLock } from "./sleep-lock.js";

/** By ST's stm32l4xx_hal_dac.c, the DAC works down to stop 1. An L4's deep sleep is stop 2, so this forbids it. */
export class L4AnalogOut extends Stm32AnalogOut {
  readonly #lock: SleepLock;

  constructor(resources: Resources, name: string, routes: AnalogOutRoutes) {
    super(resources, name, routes);
    this.#lock = new SleepLock(resources.power, "analog output");
    this.#lock.take();
  }

  override close(): void {
    super.close();
    this.#lock.release();
  }
}
