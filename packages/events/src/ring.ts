/** An item's place in a ring, which it can leave in constant time. A link with no item anchors the ring. */
export class Link<Item> {
  readonly item: Item | undefined;
  #previous: Link<Item> = this;
  #next: Link<Item> = this;

  constructor(item?: Item) {
    this.item = item;
  }

  get linked(): boolean {
    return this.#next !== this;
  }

  /** From the anchor, this leads to the oldest item. */
  get next(): Link<Item> {
    return this.#next;
  }

  join(anchor: Link<Item>): void {
    this.#previous = anchor.#previous;
    this.#next = anchor;
    anchor.#previous.#next = this;
    anchor.#previous = this;
  }

  leave(): void {
    this.#previous.#next = this.#next;
    this.#next.#previous = this.#previous;
    this.#previous = this;
    this.#next = this;
  }
}
