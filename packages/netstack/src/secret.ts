import type { IpAddress } from "./wire/address.js";
import { read32 } from "./wire/bytes.js";

export const KEY_BYTES = 32;
const KEY_WORDS = 8;
const KEY_AT = 4;
const INPUT_AT = 12;
const DOUBLE_ROUNDS = 10;
/** The last word of the first input keeps the two uses apart. */
const Purpose = { draw: 0, hash: 1 } as const;

function step(state: Int32Array, sum: number, addend: number, target: number, bits: number): void {
  const added = ((state[sum] | 0) + (state[addend] | 0)) | 0;
  const mixed = state[target] ^ added;
  state[sum] = added;
  state[target] = (mixed << bits) | (mixed >>> (32 - bits));
}

/** RFC 8439, section 2.1, on a column or, with a slant of 1, on a diagonal. */
function quarterRound(state: Int32Array, a: number, slant: number): void {
  const b = 4 | ((a + slant) & 3);
  const c = 8 | ((a + slant * 2) & 3);
  const d = 12 | ((a + slant * 3) & 3);
  step(state, a, b, d, 16);
  step(state, c, d, b, 12);
  step(state, a, b, d, 8);
  step(state, c, d, b, 7);
}

/**
 * Numbers that nobody can guess without the key: the ChaCha20 block function (RFC 8439, section 2.3). An input of
 * more than four words goes through it in a cascade, where each block gives the key of the next.
 */
export class Secret {
  readonly #key = new Int32Array(KEY_WORDS);
  readonly #chained = new Int32Array(KEY_WORDS);
  readonly #state = new Int32Array(16);
  #drawsLow = 0;
  #drawsHigh = 0;

  constructor(key: Uint8Array) {
    for (let word = 0; word < KEY_WORDS; word++) this.#key[word] = read32(key, word * 4);
  }

  /** 32 new bits. */
  draw(): number {
    this.#drawsLow = (this.#drawsLow + 1) | 0;
    if (this.#drawsLow === 0) this.#drawsHigh = (this.#drawsHigh + 1) | 0;
    return this.#block(this.#key, this.#drawsLow, this.#drawsHigh, 0, Purpose.draw);
  }

  /** From 0 up to, but not including, the limit. */
  below(limit: number): number {
    return ((this.draw() >>> 1) % Math.max(limit | 0, 1)) | 0;
  }

  /** 32 bits that depend only on the arguments. */
  hash(local: IpAddress, remote: IpAddress, ports: number, first: number, second: number): number {
    this.#block(this.#key, ports, first, second, Purpose.hash);
    this.#block(this.#chained, local.word0, local.word1, local.word2, local.word3);
    return this.#block(this.#chained, remote.word0, remote.word1, remote.word2, remote.word3);
  }

  #block(key: Int32Array, first: number, second: number, third: number, fourth: number): number {
    const state = this.#state;
    state[0] = 0x6170_7865;
    state[1] = 0x3320_646e;
    state[2] = 0x7962_2d32;
    state[3] = 0x6b20_6574;
    for (let word = 0; word < KEY_WORDS; word++) state[KEY_AT + word] = key[word] | 0;
    state[INPUT_AT] = first;
    state[INPUT_AT + 1] = second;
    state[INPUT_AT + 2] = third;
    state[INPUT_AT + 3] = fourth;
    for (let quarter = 0; quarter < DOUBLE_ROUNDS * 8; quarter++)
      quarterRound(state, quarter & 3, (quarter >> 2) & 1);
    for (let word = 0; word < KEY_WORDS; word++)
      this.#chained[word] = (state[KEY_AT + word] | 0) + (key[word] | 0);
    return this.#chained[0] | 0;
  }
}
