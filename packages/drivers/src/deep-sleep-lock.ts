import type { PowerPort } from "@solder-os/hal";

/** Keeps the chip out of deep sleep, and so its fast clocks running, from when it is made until it is closed. */
export class DeepSleepLock {
  readonly #power: PowerPort;
  #held = true;

  constructor(power: PowerPort) {
    this.#power = power;
    power.lockDeepSleep();
  }

  /** A second call does nothing, so it cannot undo another's lock. */
  close(): void {
    if (this.#held) this.#power.unlockDeepSleep();
    this.#held = false;
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
