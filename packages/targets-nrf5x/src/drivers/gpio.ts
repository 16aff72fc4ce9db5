import type { Bus, Drive, Pin, Pull } from "@solder-os/hal";
import { BASE, GPIO, GPIO_PIN_CNF } from "../registers/common.js";
import { BASE as NRF52840_BASE } from "../registers/nrf52840.js";

/** What a PSEL register holds for a signal that has no pin. */
const DISCONNECTED = -1;

export function pinName(number: number): string {
  return `P${number >> 5}.${number & 31}`;
}

/** The value for a peripheral's PSEL register. */
export function selectionOf(pin: NrfPin | undefined): number {
  return pin === undefined ? DISCONNECTED : pin.number;
}

export class NrfPin implements Pin {
  /** 32 times the port, plus the pin within it. */
  readonly number: number;
  readonly #bus: Bus;
  readonly #port: number;
  readonly #mask: number;

  constructor(bus: Bus, number: number) {
    this.number = number;
    this.#bus = bus;
    this.#port = number < 32 ? BASE.P0 : NRF52840_BASE.P1;
    this.#mask = 1 << (number & 31);
  }

  configureInput(pull: Pull): void {
    if (pull === "up") this.configure(GPIO_PIN_CNF.PULL_Pullup);
    else this.configure(pull === "down" ? GPIO_PIN_CNF.PULL_Pulldown : 0);
  }

  configureOutput(level: boolean, drive: Drive): void {
    this.write(level);
    this.configure(GPIO_PIN_CNF.DIR_Output | (drive === "open-drain" ? GPIO_PIN_CNF.DRIVE_S0D1 : 0));
  }

  disconnect(): void {
    this.configure(GPIO_PIN_CNF.INPUT_Disconnect);
  }

  read(): boolean {
    return (this.#bus.read32(this.#port + GPIO.IN) & this.#mask) !== 0;
  }

  write(level: boolean): void {
    this.#bus.write32(this.#port + (level ? GPIO.OUTSET : GPIO.OUTCLR), this.#mask);
  }

  /** Writes the pin's PIN_CNF. */
  configure(fields: number): void {
    this.#bus.write32(this.#port + GPIO.PIN_CNF0 + (this.number & 31) * 4, fields);
  }
}
