import { copyBytes } from "../wire/bytes.js";
import { checksum, sumOfWords } from "../wire/checksum.js";
import { Ethernet, MTU } from "../wire/ethernet.js";

/** Where the two packets lie. Each follows its Ethernet header, and starts on a word. */
export const RX_AT = 16;
export const TX_AT = RX_AT + MTU + 16;
const FIRST_FREE = TX_AT + MTU;

/** One array for the two frames and all of TCP's buffers. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly #words: Int32Array;
  #taken = FIRST_FREE;

  constructor(bufferBytes: number) {
    this.#words = new Int32Array((FIRST_FREE + bufferBytes + 3) >> 2);
    this.bytes = new Uint8Array(this.#words.buffer);
  }

  packetAt(at: number): Uint8Array {
    return this.bytes.subarray(at, at + MTU);
  }

  frameAround(at: number): Uint8Array {
    return this.bytes.subarray(at - Ethernet.headerLength, at + MTU);
  }

  /** Sets so many of the `bufferBytes` aside, and gives where they start. */
  take(length: number): number {
    const at = this.#taken;
    this.#taken = (at + length) | 0;
    return at;
  }

  move(to: number, from: number, count: number): void {
    if (count > 0) copyBytes(this.bytes, to, this.bytes, from, count);
  }

  /** Copies from a user's array. */
  load(to: number, source: Uint8Array, from: number, count: number): void {
    if (count > 0) copyBytes(this.bytes, to, source, from, count);
  }

  /** Copies to a user's array. */
  unload(target: Uint8Array, at: number, from: number, count: number): void {
    if (count > 0) copyBytes(target, at, this.bytes, from, count);
  }

  /** Of bytes that start on a word. */
  checksum(at: number, length: number, seed: number): number {
    const whole = length & ~3;
    const sum = sumOfWords(this.#words, at >> 2, (at + whole) >> 2);
    return checksum(this.bytes, at + whole, length & 3, seed + sum);
  }
}
