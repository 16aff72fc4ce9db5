import type { Pin, Pull } from "@solder-os/hal";

export interface DigitalInOptions {
  /** Defaults to "none". */
  readonly pull?: Pull;
}

export class DigitalIn {
  readonly #pin: Pin;

  constructor(pin: Pin, options?: DigitalInOptions) {
    this.#pin = pin;
    pin.configureInput(options?.pull ?? "none");
  }

  /** True while the pin is high. An interrupt handler may call this. */
  read(): boolean {
    return this.#pin.read();
  }

  /** Disconnects the pin. */
  close(): void {
    this.#pin.disconnect();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
