const TAIL_LENGTH = 96;

/** Collects many short pieces. They join a short tail first, so the long part is copied seldom. */
export class TextBuilder {
  declare head: string;
  declare tail: string;

  constructor() {
    this.head = "";
    this.tail = "";
  }

  add(piece: string): void {
    this.tail += piece;
    if (this.tail.length < TAIL_LENGTH) return;
    this.head += this.tail;
    this.tail = "";
  }

  finish(): string {
    return this.head + this.tail;
  }
}
