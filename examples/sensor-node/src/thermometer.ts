import type { I2c } from "@solder-os/drivers";

export const LM75_ADDRESS = 0x48;
const TEMPERATURE_REGISTER = 0x00;

/** An LM75. Its temperature is a signed 16-bit number, in 256ths of a degree. */
export class Thermometer {
  readonly #i2c: I2c;

  constructor(i2c: I2c) {
    this.#i2c = i2c;
  }

  readCelsius(): number {
    const bytes = new Uint8Array(2);
    this.#i2c.readRegister(LM75_ADDRESS, TEMPERATURE_REGISTER, bytes);
    return new DataView(bytes.buffer).getInt16(0) / 256;
  }
}
