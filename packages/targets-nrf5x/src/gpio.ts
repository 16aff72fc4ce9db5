import type { Bus, Drive, Pin, Pull } from "@solder-os/hal";
import { BASE, GPIO, GPIO_PIN_CNF } from "./registers.js";

export class NrfPin implements Pin {
  readonly #bus: Bus;
  /** From 0 to 31, as a peripheral's PSEL registers take it. */
  readonly number: number;

  constructor(bus: Bus, number: number) {
    this.#bus = bus;
    this.number = number;
  }

  configureInput(pull: Pull): void {
    if (pull === "up") this.#configure(GPIO_PIN_CNF.PULL_Pullup);
    else this.#configure(pull === "down" ? GPIO_PIN_CNF.PULL_Pulldown : 0);
  }

  configureOutput(level: boolean, drive: Drive): void {
    this.write(level);
    this.#configure(GPIO_PIN_CNF.DIR_Output | (drive === "open-drain" ? GPIO_PIN_CNF.DRIVE_S0D1 : 0));
  }

  disconnect(): void {
    this.#configure(GPIO_PIN_CNF.INPUT_Disconnect);
  }

  read(): boolean {
    return (this.#bus.read32(BASE.GPIO + GPIO.IN) & (1 << this.number)) !== 0;
  }

  write(level: boolean): void {
    this.#bus.write32(BASE.GPIO + (level ? GPIO.OUTSET : GPIO.OUTCLR), 1 << this.number);
  }

  #configure(fields: number): void {
    this.#bus.write32(BASE.GPIO + GPIO.PIN_CNF0 + this.number * 4, fields);
  }
}

/** Takes "P0.4" or "P0.04". */
export function findPin(bus: Bus, name: string): NrfPin {
  for (let number = 0; number < 32; number++) {
    if (name === `P0.${number}` || (number < 10 && name === `P0.0${number}`)) return new NrfPin(bus, number);
  }
  throw new RangeError(`there is no pin "${name}": this chip has P0.0 to P0.31`);
}
