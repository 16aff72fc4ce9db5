import { damaged } from "../error.js";
import { GlobalState, NO_STATE } from "./global-state.js";
import type { Entry, Item, Link, Tail } from "./items.js";
import type { Medium } from "./medium.js";
import {
  CRC_START,
  endsCommit,
  Family,
  idOf,
  isDeleted,
  maskAfter,
  NO_ID,
  sizeOf,
  TAG_SIZE,
  Type,
  typeOf,
  updateCrc,
} from "./tags.js";
import { WordList } from "./word-list.js";

/** An offset must fit the 20 bits that `place` has for it. */
export const MAX_BLOCK_SIZE = 1024 * 1024;

const NAME_TYPES: readonly number[] = [Type.file, Type.directory, Type.superblock];
const STRUCT_TYPES: readonly number[] = [Type.pairStruct, Type.inlineStruct, Type.listStruct];
const NOWHERE = 0;

interface Attribute {
  id: number;
  readonly item: Item;
}

/** Packs an item into one word, so that an entry costs two words of RAM. */
function place(types: readonly number[], tag: number, offset: number): number {
  return (offset << 12) | (sizeOf(tag) << 2) | (types.indexOf(typeOf(tag)) & 3);
}

/** The log in one block of a metadata pair, replayed into an index of what still counts. */
export class Pair {
  /** The block that holds the log, and then the other. */
  readonly link: Link;
  readonly revision: number;
  /** Where the last whole commit ends, or 0 if there is none. */
  end = 0;
  /** What the next tag is XORed with. */
  mask = -1;
  tail: Tail | undefined;
  share: GlobalState = NO_STATE;
  /** Whether the block is known to be blank from `end` on. */
  isBlankAfter = false;
  readonly #medium: Medium;
  readonly #names = new WordList();
  readonly #structs = new WordList();
  #attributes: Attribute[] = [];

  constructor(medium: Medium, link: Link) {
    this.#medium = medium;
    this.link = link;
    this.revision = medium.word(link[0], 0);
  }

  get count(): number {
    return this.#names.length;
  }

  name(id: number): Item {
    const item = this.#item(NAME_TYPES, this.#names.get(id));
    if (item === undefined) throw damaged(`entry ${id} of block ${this.link[0]} has no name`);
    return item;
  }

  struct(id: number): Item | undefined {
    return this.#item(STRUCT_TYPES, this.#structs.get(id));
  }

  entry(id: number): Entry {
    const attributes = this.#attributes.filter((each) => each.id === id).map((each) => each.item);
    return { name: this.name(id), struct: this.struct(id), attributes };
  }

  /** The first pair of the directory that the entry is, if it is one. */
  child(id: number): Link | undefined {
    const struct = this.struct(id);
    return struct?.type === Type.pairStruct && struct.size >= 8 ? this.#linkAt(struct.offset) : undefined;
  }

  /** Takes in the whole commits that follow `end`. */
  replay(): void {
    const tags = new WordList();
    while (this.#readCommit(tags)) {
      let offset = Math.max(this.end, 4);
      for (let index = 0; index < tags.length; index++) {
        const tag = tags.get(index);
        this.#apply(tag, offset + TAG_SIZE);
        this.mask = maskAfter(tag);
        offset += TAG_SIZE + sizeOf(tag);
      }
      this.end = offset;
    }
  }

  #item(types: readonly number[], word: number): Item | undefined {
    if (word === NOWHERE) return undefined;
    if ((word & 3) === 3) throw damaged(`block ${this.link[0]} has an entry of an unknown type`);
    const size = (word >>> 2) & 0x3ff;
    return { type: types[word & 3], size, bytes: undefined, block: this.link[0], offset: word >>> 12 };
  }

  /** Big-endian, and still XORed with the tag before. */
  #storedTagAt(offset: number): number {
    let word = 0;
    for (let index = 0; index < TAG_SIZE; index++)
      word = (word << 8) | this.#medium.byte(this.link[0], offset + index, TAG_SIZE);
    return word;
  }

  #linkAt(offset: number): Link {
    return [this.#medium.word(this.link[0], offset), this.#medium.word(this.link[0], offset + 4)];
  }

  /** Lists the tags of the commit that starts at `end`, and reads each byte once. False if it is missing or torn. */
  #readCommit(tags: WordList): boolean {
    const medium = this.#medium;
    const block = this.link[0];
    let crc = this.end === 0 ? medium.crc(block, 0, 4) : CRC_START;
    let mask = this.mask;
    tags.length = 0;
    for (let offset = Math.max(this.end, 4); offset + TAG_SIZE <= medium.blockSize; ) {
      const stored = this.#storedTagAt(offset);
      const tag = stored ^ mask;
      const data = offset + TAG_SIZE;
      offset = data + sizeOf(tag);
      if (tag < 0 || offset > medium.blockSize) return false;
      for (let shift = 24; shift >= 0; shift -= 8) crc = updateCrc(crc, (stored >>> shift) & 0xff);
      tags.set(tags.length, tag);
      if (endsCommit(tag)) return sizeOf(tag) >= 4 && crc === medium.word(block, data);
      crc = medium.crc(block, data, offset, crc);
      mask = tag;
    }
    return false;
  }

  #apply(tag: number, offset: number): void {
    const type = typeOf(tag);
    if (type >>> 8 === Family.tail && sizeOf(tag) >= 8) {
      const link = this.#linkAt(offset);
      this.tail = link[0] === -1 || link[1] === -1 ? undefined : { link, isHard: (type & 1) === 1 };
    } else if (type === Type.moveState && sizeOf(tag) >= 12) {
      this.share = new GlobalState(this.#medium.word(this.link[0], offset), this.#linkAt(offset + 4));
    } else if (idOf(tag) !== NO_ID) {
      this.#applyToEntry(tag, offset);
    }
  }

  #applyToEntry(tag: number, offset: number): void {
    const type = typeOf(tag);
    const id = idOf(tag);
    const family = type >>> 8;
    if (type === Type.create) {
      this.#names.insert(id);
      this.#structs.insert(id);
      for (const attribute of this.#attributes) if (attribute.id >= id) attribute.id++;
    } else if (type === Type.delete) {
      this.#names.remove(id);
      this.#structs.remove(id);
      this.#attributes = this.#attributes.filter((each) => each.id !== id);
      for (const attribute of this.#attributes) if (attribute.id > id) attribute.id--;
    } else if (family === Family.name) {
      // A compacted log has no create tags, and may name its ids in any order.
      this.#names.set(id, place(NAME_TYPES, tag, offset));
    } else if (family === Family.struct) {
      this.#structs.set(id, isDeleted(tag) ? NOWHERE : place(STRUCT_TYPES, tag, offset));
    } else if (family === Family.attribute) {
      this.#attributes = this.#attributes.filter((each) => each.id !== id || each.item.type !== type);
      const item = { type, size: sizeOf(tag), bytes: undefined, block: this.link[0], offset };
      if (!isDeleted(tag)) this.#attributes.push({ id, item });
    }
  }
}

/** Reads the newer block of a pair, or the older if that has no whole commit. */
export function readPair(medium: Medium, link: Link): Pair {
  const first = new Pair(medium, [link[0], link[1]]);
  const second = new Pair(medium, [link[1], link[0]]);
  const isSecondNewer = ((second.revision - first.revision) | 0) > 0;
  for (const pair of isSecondNewer ? [second, first] : [first, second]) {
    pair.replay();
    if (pair.end > 0 && link[0] !== link[1]) return pair;
  }
  throw damaged(`blocks ${link[0]} and ${link[1]} are not a metadata pair`);
}
