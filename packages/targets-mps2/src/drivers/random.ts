import { type Bus, type RandomPort, Status } from "@solder-os/hal";
import { BASE } from "../registers.js";

const KEY_WORDS = 8;
/** "SEED", which `solder run` puts after the 32 bytes. Memory that nobody has seeded lacks it. */
export const SEED_MARK = 0x4445_4553;
const CONSTANTS = [0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574];

function mix(words: Int32Array, sum: number, addend: number, rotated: number, bits: number): void {
  words[sum] += words[addend];
  const word = words[rotated] ^ words[sum];
  words[rotated] = (word << bits) | (word >>> (32 - bits));
}

function quarterRound(words: Int32Array, a: number, b: number, c: number, d: number): void {
  mix(words, a, b, d, 16);
  mix(words, c, d, b, 12);
  mix(words, a, b, d, 8);
  mix(words, c, d, b, 7);
}

/**
 * The board has no source of noise, so this stretches a seed from the emulator's host. Of each ChaCha20 block
 * (RFC 8439, section 2.3), the first half replaces the key where the seed lay, and the second is given out.
 */
export class SeededRandomPort implements RandomPort {
  readonly #bus: Bus;
  readonly #input = new Int32Array(16);
  readonly #block = new Int32Array(16);
  #closed = false;

  constructor(bus: Bus) {
    this.#bus = bus;
    for (let index = 0; index < CONSTANTS.length; index++) this.#input[index] = CONSTANTS[index];
  }

  fill(buffer: Uint8Array): number {
    if (this.#closed) return Status.closed;
    if (this.#bus.read32(BASE.SEED + KEY_WORDS * 4) !== SEED_MARK) return Status.ioError;
    for (let index = 0; index < buffer.length; index++) {
      if ((index & 31) === 0) this.#nextBlock();
      buffer[index] = this.#block[KEY_WORDS + ((index & 31) >> 2)] >> ((index & 3) * 8);
    }
    return buffer.length;
  }

  close(): void {
    this.#closed = true;
  }

  #nextBlock(): void {
    const input = this.#input;
    const block = this.#block;
    for (let index = 0; index < KEY_WORDS; index++)
      input[4 + index] = this.#bus.read32(BASE.SEED + index * 4);
    block.set(input);
    for (let round = 0; round < 20; round++) {
      // Columns and diagonals take turns.
      const slant = round & 1;
      for (let a = 0; a < 4; a++) {
        quarterRound(block, a, 4 + ((a + slant) & 3), 8 + ((a + slant * 2) & 3), 12 + ((a + slant * 3) & 3));
      }
    }
    for (let index = 0; index < 16; index++) block[index] += input[index];
    for (let index = 0; index < KEY_WORDS; index++) this.#bus.write32(BASE.SEED + index * 4, block[index]);
  }
}
