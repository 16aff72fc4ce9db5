import { noWiderThan } from "solder:intrinsics";

const TAIL_LENGTH = 96;

/** Collects many short pieces. They join a short tail first, so the long part is copied seldom. */
export class TextBuilder {
  declare head: string;
  declare tail: string;
  /** Only its type is used. `add` and `finish` are small enough to be copied, so that stays each builder's own. */
  declare lastPiece: string;

  constructor() {
    this.head = "";
    this.tail = "";
    this.lastPiece = "";
  }

  add(piece: string): void {
    this.lastPiece = piece;
    this.append(piece);
  }

  append(piece: string): void {
    this.tail += piece;
    if (this.tail.length < TAIL_LENGTH) return;
    this.head += this.tail;
    this.tail = "";
  }

  finish(): string {
    return noWiderThan(this.head + this.tail, this.lastPiece);
  }
}
