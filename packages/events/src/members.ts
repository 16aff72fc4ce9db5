/** Something that a queue must end when it closes. */
export interface Member {
  close(): void;
}

/** A member's place in a ring of them. A link with no member anchors the ring. */
export class Link {
  readonly #member: Member | undefined;
  #previous: Link = this;
  #next: Link = this;

  constructor(member?: Member) {
    this.#member = member;
  }

  get linked(): boolean {
    return this.#next !== this;
  }

  join(anchor: Link): void {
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

  /** Closes the other members, each of which leaves the ring. */
  closeOthers(): void {
    while (this.linked) this.#next.#member?.close();
  }
}
