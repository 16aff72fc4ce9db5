import { damaged } from "./error.js";

/** Finds a cycle in a linked list, in constant space, by Brent's method. */
export class CycleGuard {
  readonly #what: string;
  #landmark = -1;
  #steps = 0;

  constructor(what: string) {
    this.#what = what;
  }

  visit(link: number): void {
    if (link === this.#landmark) throw damaged(`${this.#what} has a cycle at ${link}`);
    this.#steps++;
    if ((this.#steps & (this.#steps - 1)) === 0) this.#landmark = link;
  }
}
