import type { CrcAlgorithm } from "@solder-os/hal";

function reflect(value: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

/**
 * A CRC of any width in a 32-bit register. It lies at the end that input enters, the bottom if that is reflected
 * and else the top, so a whole byte can go in at once even where the CRC is narrower.
 */
export class SoftwareCrc {
  readonly #algorithm: CrcAlgorithm;
  readonly #polynomial: number;
  readonly #initial: number;
  readonly #table: Int32Array | undefined;
  #register: number;

  constructor(algorithm: CrcAlgorithm, withTable: boolean) {
    const { width, polynomial, initial, reflectIn } = algorithm;
    this.#algorithm = algorithm;
    this.#polynomial = reflectIn ? reflect(polynomial, width) : polynomial << (32 - width);
    this.#initial = reflectIn ? reflect(initial, width) : initial << (32 - width);
    this.#register = this.#initial;
    this.#table = withTable ? this.#makeTable() : undefined;
  }

  reset(): void {
    this.#register = this.#initial;
  }

  update(bytes: Uint8Array): void {
    const table = this.#table;
    let register = this.#register;
    if (table === undefined) {
      for (let index = 0; index < bytes.length; index++) register = this.#shiftIn(register, bytes[index]);
    } else if (this.#algorithm.reflectIn) {
      for (let index = 0; index < bytes.length; index++) {
        register = table[(register ^ bytes[index]) & 0xff] ^ (register >>> 8);
      }
    } else {
      for (let index = 0; index < bytes.length; index++) {
        register = table[(register >>> 24) ^ bytes[index]] ^ (register << 8);
      }
    }
    this.#register = register;
  }

  result(): number {
    const { width, reflectIn, reflectOut, finalXor } = this.#algorithm;
    const value = reflectIn ? this.#register : this.#register >>> (32 - width);
    return ((reflectIn === reflectOut ? value : reflect(value, width)) ^ finalXor) >>> 0;
  }

  #shiftIn(register: number, byte: number): number {
    const polynomial = this.#polynomial;
    if (this.#algorithm.reflectIn) {
      let value = register ^ byte;
      for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? polynomial : 0);
      return value;
    }
    let value = register ^ (byte << 24);
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? polynomial : 0);
    return value;
  }

  #makeTable(): Int32Array {
    const table = new Int32Array(256);
    for (let byte = 0; byte < 256; byte++) table[byte] = this.#shiftIn(0, byte);
    return table;
  }
}
