import { HalError, PlainPinGroup } from "@solder-os/hal";
import type { Stm32Pin } from "./gpio.js";

/** The pins of one port change together, and are read together. */
export class Stm32PinGroup extends PlainPinGroup {
  readonly #pins: readonly Stm32Pin[];
  /** One pin of each port. */
  readonly #ports: readonly Stm32Pin[];

  constructor(pins: readonly Stm32Pin[]) {
    super(pins);
    if (
      pins.some((pin) =>
        pins.some((other) => other !== pin && other.port === pin.port && other.line === pin.line),
      )
    )
      throw new HalError("INVALID_PIN", "a pin is given twice for one group");
    this.#pins = pins;
    this.#ports = pins.filter((pin) => pins.find((other) => other.port === pin.port) === pin);
  }

  override read(): number {
    let levels = 0;
    for (let index = 0; index < this.#ports.length; index++) {
      const first = this.#ports[index];
      const lines = first.readPort();
      for (let bit = 0; bit < this.width; bit++) {
        const pin = this.#pins[bit];
        if (pin.port === first.port) levels |= ((lines >> pin.line) & 1) << bit;
      }
    }
    return levels >>> 0;
  }

  override write(levels: number): void {
    for (let index = 0; index < this.#ports.length; index++) {
      const first = this.#ports[index];
      let changes = 0;
      for (let bit = 0; bit < this.width; bit++) {
        const pin = this.#pins[bit];
        if (pin.port === first.port) changes |= 1 << (((levels >> bit) & 1) === 1 ? pin.line : pin.line + 16);
      }
      first.writePort(changes);
    }
  }
}
