/** Bounds the work of an insertion, and the largest gap that the index needs in a chip's heap. */
const LONGEST_CHUNK = 128;
const WORDS = 2;

export const NO_OFFSET = -1;
export const ABOVE_ALL_HASHES = 0x1_0000_0000;

/** The word index of the first entry whose hash is at most `hash`, or the chunk's length. */
function search(chunk: Uint32Array, hash: number): number {
  let low = 0;
  let high = chunk.length >>> 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (chunk[middle * WORDS] > hash) low = middle + 1;
    else high = middle;
  }
  return low * WORDS;
}

/**
 * The hash and the record offset of each key, by descending hash, which is the order of Mbed's collections.
 * It takes 8 bytes a key, in chunks that have no spare room. Entries with one hash share a chunk.
 */
export class KeyIndex {
  count = 0;
  readonly #chunks: Uint32Array[] = [];

  /** There is more than one only where keys collide. */
  offsetsOf(hash: number): number[] {
    const offsets: number[] = [];
    if (this.count === 0) return offsets;
    const chunk = this.#chunks[this.#chunkFor(hash)];
    for (let at = search(chunk, hash); at < chunk.length && chunk[at] === hash; at += WORDS) {
      offsets.push(chunk[at + 1]);
    }
    return offsets;
  }

  /** The next hash in order, or undefined. An iteration that holds only a hash is not upset by changes. */
  hashBelow(hash: number): number | undefined {
    if (this.count === 0) return undefined;
    const chunk = this.#chunks[this.#chunkFor(hash - 1)];
    const at = search(chunk, hash - 1);
    return at < chunk.length ? chunk[at] : undefined;
  }

  /** Adds an entry if `from` is NO_OFFSET, and removes one if `to` is. */
  move(hash: number, from: number, to: number): void {
    if (from === NO_OFFSET) {
      if (to !== NO_OFFSET) this.#add(hash, to);
      return;
    }
    const number = this.#chunkFor(hash);
    const chunk = this.#chunks[number];
    let at = search(chunk, hash);
    while (at + WORDS < chunk.length && chunk[at + 1] !== from) at += WORDS;
    if (to === NO_OFFSET) this.#remove(number, at);
    else chunk[at + 1] = to;
  }

  forEachOffset(visit: (offset: number) => void): void {
    for (const chunk of this.#chunks) {
      for (let at = 0; at < chunk.length; at += WORDS) visit(chunk[at + 1]);
    }
  }

  /** Gives every entry a new offset, in the order of `forEachOffset`. */
  relocate(offsets: Uint32Array): void {
    let next = 0;
    for (const chunk of this.#chunks) {
      for (let at = 0; at < chunk.length; at += WORDS) chunk[at + 1] = offsets[next++];
    }
  }

  /** The first chunk that ends at or below the hash, or else the last. */
  #chunkFor(hash: number): number {
    let low = 0;
    let high = this.#chunks.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const chunk = this.#chunks[middle];
      if (chunk[chunk.length - WORDS] > hash) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #add(hash: number, offset: number): void {
    const number = this.#chunkFor(hash);
    const old = this.count === 0 ? new Uint32Array(0) : this.#chunks[number];
    const at = search(old, hash - 1);
    const chunk = new Uint32Array(old.length + WORDS);
    chunk.set(old);
    chunk.copyWithin(at + WORDS, at, old.length);
    chunk[at] = hash;
    chunk[at + 1] = offset;
    this.#chunks[number] = chunk;
    this.count++;

    if (chunk.length <= LONGEST_CHUNK * WORDS) return;
    const split = search(chunk, chunk[LONGEST_CHUNK] - 1);
    if (split < chunk.length) this.#chunks.splice(number, 1, chunk.slice(0, split), chunk.slice(split));
  }

  #remove(number: number, at: number): void {
    const old = this.#chunks[number];
    const chunk = old.slice(0, old.length - WORDS);
    chunk.set(old.subarray(at + WORDS), at);
    if (chunk.length === 0) this.#chunks.splice(number, 1);
    else this.#chunks[number] = chunk;
    this.count--;
  }
}
