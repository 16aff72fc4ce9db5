import { type CrcAlgorithm, type CrcPort, Status } from "@solder-os/hal";
import { CRC, CRC_CR } from "../registers.js";
import type { Lease, Resources } from "../resources.js";
import type { Unit } from "../units.js";

const POLYNOMIAL = 0x04c1_1db7;

function reverse(word: number): number {
  let bits = ((word >>> 1) & 0x5555_5555) | ((word & 0x5555_5555) << 1);
  bits = ((bits >>> 2) & 0x3333_3333) | ((bits & 0x3333_3333) << 2);
  bits = ((bits >>> 4) & 0x0f0f_0f0f) | ((bits & 0x0f0f_0f0f) << 4);
  return (bits << 24) | ((bits & 0xff00) << 8) | ((bits >>> 8) & 0xff00) | (bits >>> 24);
}

/** The unit takes whole words of one unreflected CRC-32. Reflection, and the last bytes, are done here. */
export class Stm32Crc implements CrcPort {
  readonly #lease: Lease;
  #reflectIn = false;
  #reflectOut = false;
  #finalXor = 0;
  /** The bytes that do not yet make a word, from the top down. */
  #tail = 0;
  #tailBits = 0;

  constructor(resources: Resources, unit: Unit) {
    this.#lease = resources.lease(unit);
  }

  supports(algorithm: CrcAlgorithm): boolean {
    return algorithm.width === 32 && algorithm.polynomial === POLYNOMIAL && algorithm.initial === 0xffff_ffff;
  }

  start(algorithm: CrcAlgorithm): number {
    if (!this.#lease.held) return Status.closed;
    if (!this.supports(algorithm)) return Status.unsupported;
    this.#reflectIn = algorithm.reflectIn;
    this.#reflectOut = algorithm.reflectOut;
    this.#finalXor = algorithm.finalXor | 0;
    this.#tail = 0;
    this.#tailBits = 0;
    this.#lease.write(CRC.CR, CRC_CR.CR);
    return Status.ok;
  }

  update(bytes: Uint8Array): void {
    if (!this.#lease.held) return;
    for (const byte of bytes) {
      this.#tail |= (this.#reflectIn ? reverse(byte) : byte << 24) >>> this.#tailBits;
      this.#tailBits = (this.#tailBits + 8) & 31;
      if (this.#tailBits === 0) {
        this.#lease.write(CRC.DR, this.#tail);
        this.#tail = 0;
      }
    }
  }

  result(): number {
    if (!this.#lease.held) return Status.closed;
    let crc = this.#lease.read(CRC.DR) ^ this.#tail;
    for (let bit = 0; bit < this.#tailBits; bit++) crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
    return ((this.#reflectOut ? reverse(crc) : crc) ^ this.#finalXor) >>> 0;
  }

  close(): void {
    this.#lease.release();
  }
}
