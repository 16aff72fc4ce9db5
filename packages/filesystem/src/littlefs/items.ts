import { setUint32 } from "../bytes.js";
import { TAG_SIZE, Type } from "./tags.js";

/** The two blocks of a metadata pair, in either order. */
export type Link = readonly [number, number];

export interface Tail {
  readonly link: Link;
  /** Whether the next pair belongs to the same directory. */
  readonly isHard: boolean;
}

/** A tag's type and data. The data is in `bytes`, or else on the medium. */
export interface Item {
  readonly type: number;
  readonly size: number;
  readonly bytes: Uint8Array | undefined;
  readonly block: number;
  readonly offset: number;
}

/** All that a pair holds about one file, directory or superblock. */
export interface Entry {
  readonly name: Item;
  readonly struct: Item | undefined;
  readonly attributes: readonly Item[];
}

export const FIRST_PAIR: Link = [0, 1];

export function isSameLink(a: Link, b: Link): boolean {
  return (a[0] === b[0] && a[1] === b[1]) || (a[0] === b[1] && a[1] === b[0]);
}

/** A pair that is moved keeps one of its blocks, by which it is still known. */
export function overlaps(a: Link, b: Link): boolean {
  return a[0] === b[0] || a[0] === b[1] || a[1] === b[0] || a[1] === b[1];
}

export function bytesItem(type: number, bytes: Uint8Array): Item {
  return { type, size: bytes.length, bytes, block: 0, offset: 0 };
}

export function wordsItem(type: number, words: readonly number[]): Item {
  const bytes = new Uint8Array(4 * words.length);
  for (let index = 0; index < words.length; index++) setUint32(bytes, 4 * index, words[index]);
  return bytesItem(type, bytes);
}

export function tailItem(tail: Tail | undefined): Item {
  return wordsItem(tail?.isHard ? Type.hardTail : Type.softTail, tail?.link ?? [-1, -1]);
}

export function entrySize({ name, struct, attributes }: Entry): number {
  let size = TAG_SIZE + name.size + (struct === undefined ? 0 : TAG_SIZE + struct.size);
  for (const attribute of attributes) size += TAG_SIZE + attribute.size;
  return size;
}
