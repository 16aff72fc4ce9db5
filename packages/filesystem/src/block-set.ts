/** A bit for each block or cluster. */
export class BlockSet {
  readonly #bits: Uint8Array;

  constructor(count: number) {
    this.#bits = new Uint8Array(Math.floor((count + 7) / 8));
  }

  has(block: number): boolean {
    return (this.#bits[block >>> 3] & (1 << (block & 7))) !== 0;
  }

  /** Returns whether it is new. */
  add(block: number): boolean {
    const isNew = !this.has(block);
    this.#bits[block >>> 3] |= 1 << (block & 7);
    return isNew;
  }

  clear(): void {
    this.#bits.fill(0);
  }
}
