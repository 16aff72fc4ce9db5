export interface Member {
  /** Its place in a roster, or -1. */
  place: number;
}

/**
 * A set for members that come and go by the thousand. A `Set` would do, but V8 keeps its outgrown tables, and all
 * that they held, until a full collection, which nearly doubles the cost of a lookup.
 */
export class Roster<Item extends Member> {
  readonly #items: Item[] = [];

  get all(): Item[] {
    return [...this.#items];
  }

  add(item: Item): void {
    item.place = this.#items.push(item) - 1;
  }

  delete(item: Item): void {
    if (item.place < 0) return;
    const last = this.#items.pop() as Item;
    if (last !== item) {
      this.#items[item.place] = last;
      last.place = item.place;
    }
    item.place = -1;
  }
}
