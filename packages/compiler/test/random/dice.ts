/** An option that is `false` does not apply at this point of the program. */
export type Weighted<Result> = readonly [weight: number, make: () => Result] | false;

/** A seeded source of choices: a Weyl sequence through an integer hash. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  #next(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.#next() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.#next() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  several<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: this.between(least, most) }, make);
  }

  choose<Result>(...options: Weighted<Result>[]): Result {
    const open = options.filter((option) => option !== false);
    return this.pick(open.flatMap(([weight, make]) => Array.from({ length: weight }, () => make)))();
  }
}
