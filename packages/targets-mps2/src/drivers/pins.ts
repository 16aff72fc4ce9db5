import { type Bus, HalError, type Interrupts, type Pin } from "@solder-os/hal";
import { BASE, FPGAIO } from "../registers.js";

/** An LED, which is always an output, or a button, which is always an input. */
export class FpgaPin implements Pin {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #isLed: boolean;
  readonly #mask: number;

  constructor(bus: Bus, interrupts: Interrupts, name: string) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#isLed = name === "LED1" || name === "LED2";
    this.#mask = name === "LED1" || name === "SW1" ? 1 : 2;
    if (!this.#isLed && name !== "SW1" && name !== "SW2")
      throw new RangeError(`there is no pin "${name}": this board has LED1, LED2, SW1 and SW2`);
  }

  configureInput(): void {
    if (this.#isLed) throw new HalError("UNSUPPORTED", "an LED cannot be an input");
  }

  configureOutput(level: boolean): void {
    if (!this.#isLed) throw new HalError("UNSUPPORTED", "a button cannot be an output");
    this.write(level);
  }

  disconnect(): void {
    this.write(false);
  }

  read(): boolean {
    return (this.#bus.read32(BASE.FPGAIO + (this.#isLed ? FPGAIO.LED : FPGAIO.BUTTON)) & this.#mask) !== 0;
  }

  write(level: boolean): void {
    if (!this.#isLed) return;
    const state = this.#interrupts.mask();
    const others = this.#bus.read32(BASE.FPGAIO + FPGAIO.LED) & ~this.#mask;
    this.#bus.write32(BASE.FPGAIO + FPGAIO.LED, level ? others | this.#mask : others);
    this.#interrupts.restore(state);
  }
}
