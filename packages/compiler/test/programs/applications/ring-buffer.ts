class Ring<T> {
  readonly #slots: (T | undefined)[];
  #head = 0;
  #size = 0;
  constructor(capacity: number) {
    this.#slots = new Array(capacity);
  }
  push(item: T): boolean {
    if (this.#size === this.#slots.length) return false;
    this.#slots[(this.#head + this.#size++) % this.#slots.length] = item;
    return true;
  }
  shift(): T | undefined {
    if (this.#size === 0) return undefined;
    const item = this.#slots[this.#head];
    this.#head = (this.#head + 1) % this.#slots.length;
    this.#size--;
    return item;
  }
}
const numbers = new Ring<number>(3);
const words = new Ring<string>(2);
for (let i = 0; i < 8; i++) {
  console.log(numbers.push(i * 1e9), words.push(`w${i}`));
  if (i % 2) console.log(numbers.shift(), words.shift(), words.shift(), words.shift());
}
