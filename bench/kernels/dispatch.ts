class Queue {
  readonly #slots: (() => void)[] = [];
  #read = 0;
  #write = 0;

  constructor() {
    for (let i = 0; i < 16; i++) this.#slots.push(() => {});
  }

  post(handler: () => void): void {
    this.#slots[this.#write] = handler;
    this.#write = (this.#write + 1) & 15;
  }

  drain(): void {
    while (this.#read !== this.#write) {
      const handler = this.#slots[this.#read];
      this.#read = (this.#read + 1) & 15;
      handler();
    }
  }
}

const queue = new Queue();
let total = 0;
const one = (): void => {
  total += 1;
};
const three = (): void => {
  total += 3;
};
for (let i = 0; i < 20_000; i++) {
  queue.post(one);
  queue.post(three);
  queue.drain();
}
console.log(total);
console.log("done");
setTimeout(() => {}, 3_600_000);
