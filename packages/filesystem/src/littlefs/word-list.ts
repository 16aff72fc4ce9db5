const GROWTH = 16;

/** A list of 32-bit words. It grows in small steps, since a chip's heap may have no gap for an array's doubling. */
export class WordList {
  length = 0;
  #words = new Int32Array(4);

  get(index: number): number {
    return index < this.length ? this.#words[index] : 0;
  }

  set(index: number, word: number): void {
    this.reach(index + 1);
    this.#words[index] = word;
  }

  /** Inserts a zero. */
  insert(index: number): void {
    this.reach(Math.max(index, this.length) + 1);
    for (let at = this.length - 1; at > index; at--) this.#words[at] = this.#words[at - 1];
    this.#words[index] = 0;
  }

  remove(index: number): void {
    if (index >= this.length) return;
    this.length--;
    for (let at = index; at < this.length; at++) this.#words[at] = this.#words[at + 1];
    this.#words[this.length] = 0;
  }

  /** Adds zeros up to this length. */
  reach(length: number): void {
    if (length > this.#words.length) {
      const words = new Int32Array(length + GROWTH);
      words.set(this.#words);
      this.#words = words;
    }
    this.length = Math.max(this.length, length);
  }
}
