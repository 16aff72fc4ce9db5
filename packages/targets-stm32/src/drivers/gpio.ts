import type { Drive, Pin, Pull } from "@solder-os/hal";

/** A pin, as the drivers of peripherals need it. Port A is 0, so PB3 is port 1, line 3. */
export interface Stm32Pin extends Pin {
  readonly port: number;
  readonly line: number;
  /** Hands the pin to a peripheral that drives it. `alternate` is its route's. */
  configureAlternate(alternate: number, drive: Drive, pull: Pull): void;
  /** The same for one that only reads it. */
  configureAlternateInput(alternate: number, pull: Pull): void;
  /** Gives the output a slew rate that is good for 50 MHz. */
  makeFast(): void;
  /** The levels of all lines of its port. */
  readPort(): number;
  /** Raises the port's lines that the lower half has, and lowers those of the upper. */
  writePort(changes: number): void;
  setPull(pull: Pull): void;
}
