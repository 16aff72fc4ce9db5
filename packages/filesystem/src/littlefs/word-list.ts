const PAGE_BITS = 4;
const PAGE_WORDS = 1 << PAGE_BITS;

/** A list of 32-bit words. It is kept in small pages, so that growing never needs room for two copies. */
export class WordList {
  length = 0;
  readonly #pages: Int32Array[] = [];

  get(index: number): number {
    return index < this.length ? this.#pages[index >> PAGE_BITS][index & (PAGE_WORDS - 1)] : 0;
  }

  /** A gap before the index reads as zeros. */
  set(index: number, word: number): void {
    while (index >> PAGE_BITS >= this.#pages.length) this.#pages.push(new Int32Array(PAGE_WORDS));
    this.#pages[index >> PAGE_BITS][index & (PAGE_WORDS - 1)] = word;
    this.length = Math.max(this.length, index + 1);
  }

  /** Inserts a zero. */
  insert(index: number): void {
    for (let at = this.length; at > index; at--) this.set(at, this.get(at - 1));
    this.set(index, 0);
  }

  remove(index: number): void {
    if (index >= this.length) return;
    for (let at = index; at < this.length; at++) this.set(at, this.get(at + 1));
    this.length--;
  }
}
