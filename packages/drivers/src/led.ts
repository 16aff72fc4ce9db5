import type { LedWiring, Pin } from "@solder-os/hal";
import { DigitalOut } from "./digital-out.js";

/** An LED, whichever way round it is wired. It starts dark. */
export class Led {
  readonly #output: DigitalOut;
  readonly #common: Pin | undefined;
  readonly #darkLevel: boolean;

  constructor(wiring: LedWiring) {
    const darkLevel = wiring.activeLow ?? false;
    this.#darkLevel = darkLevel;
    this.#common = wiring.common;
    this.#output = new DigitalOut(wiring.pin, { level: darkLevel });
    wiring.common?.configureOutput(darkLevel, "push-pull");
  }

  get lit(): boolean {
    return this.#output.level !== this.#darkLevel;
  }

  on(): void {
    this.#output.write(!this.#darkLevel);
  }

  off(): void {
    this.#output.write(this.#darkLevel);
  }

  toggle(): void {
    this.#output.toggle();
  }

  /** Turns the LED off and disconnects its pins. */
  close(): void {
    this.off();
    this.#output.close();
    this.#common?.disconnect();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
