import { randomBytes } from "node:crypto";

/** A seeded source of noise: a Weyl sequence through MurmurHash3's finalizer. Not for secrets. */
export class SeededRandom {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  uint32(): number {
    this.#state = (this.#state + 0x9e37_79b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85eb_ca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return this.uint32() / 2 ** 32;
  }
}

/** The computer's own generator. */
export class TrueRandom extends SeededRandom {
  constructor() {
    super(0);
  }

  override uint32(): number {
    return randomBytes(4).readUInt32LE();
  }
}
