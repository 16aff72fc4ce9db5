import { type Link, overlaps } from "./items.js";
import { idOf, makeTag, Type, typeOf } from "./tags.js";

const ORPHANS = 1 << 31;
const MOVE = 0x7fff_fc00;

/** Work that a commit left for a later one. Each pair holds a share, and the volume's state is their XOR. */
export class GlobalState {
  readonly tag: number;
  /** The pair that holds the old entry of a rename. */
  readonly link: Link;

  constructor(tag: number, link: Link) {
    this.tag = tag;
    this.link = link;
  }

  get isZero(): boolean {
    return (this.tag | this.link[0] | this.link[1]) === 0;
  }

  /** Whether the list of pairs may disagree with the tree. Some writers leave a count in the size field. */
  get hasOrphans(): boolean {
    return (this.tag & ~MOVE) !== 0;
  }

  get hasMove(): boolean {
    return typeOf(this.tag) !== 0;
  }

  /** The id in that pair which counts as deleted, or -1. */
  movedFrom(link: Link): number {
    return this.hasMove && overlaps(link, this.link) ? idOf(this.tag) : -1;
  }

  xor(other: GlobalState): GlobalState {
    return new GlobalState(this.tag ^ other.tag, [
      this.link[0] ^ other.link[0],
      this.link[1] ^ other.link[1],
    ]);
  }

  withOrphans(hasOrphans: boolean): GlobalState {
    return new GlobalState((this.tag & MOVE) | (hasOrphans ? ORPHANS : 0), this.link);
  }

  withMove(link: Link, id: number): GlobalState {
    return new GlobalState((this.tag & ~MOVE) | makeTag(Type.delete, id, 0), link);
  }

  withoutMove(): GlobalState {
    return new GlobalState(this.tag & ~MOVE, [0, 0]);
  }
}

export const NO_STATE = new GlobalState(0, [0, 0]);
