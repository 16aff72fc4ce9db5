import type { Drive, Pin } from "@solder-os/hal";

export interface DigitalOutOptions {
  /** The level to start at. Defaults to low. */
  readonly level?: boolean;
  /** Defaults to "push-pull". */
  readonly drive?: Drive;
}

/** An interrupt handler may call `write` and `toggle`, on an output that the main program leaves alone. */
export class DigitalOut {
  readonly #pin: Pin;
  #level: boolean;

  constructor(pin: Pin, options?: DigitalOutOptions) {
    this.#pin = pin;
    this.#level = options?.level ?? false;
    pin.configureOutput(this.#level, options?.drive ?? "push-pull");
  }

  /** The level last written, which is not the wire's while something else holds an open-drain line low. */
  get level(): boolean {
    return this.#level;
  }

  write(level: boolean): void {
    this.#level = level;
    this.#pin.write(level);
  }

  toggle(): void {
    this.write(!this.#level);
  }

  /** Disconnects the pin. */
  close(): void {
    this.#pin.disconnect();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
