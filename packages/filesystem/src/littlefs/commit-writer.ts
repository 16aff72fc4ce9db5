import { alignUp } from "../bytes.js";
import { BlockWriter } from "./block-writer.js";
import type { GlobalState } from "./global-state.js";
import { type Entry, type Item, type Tail, tailItem, wordsItem } from "./items.js";
import type { Medium } from "./medium.js";
import type { Pair } from "./pair.js";
import { CRC_START, MAX_DATA_SIZE, makeTag, maskAfter, NO_ID, TAG_SIZE, Type, updateCrc } from "./tags.js";

export const CRC_SIZE = TAG_SIZE + 4;
export const TAIL_SIZE = TAG_SIZE + 8;
export const SHARE_SIZE = TAG_SIZE + 12;
const FORWARD_CRC_SIZE = TAG_SIZE + 8;

/** Writes one commit at a time. A call throws `BadBlock` if the block does not take it. */
export class CommitWriter {
  /** Disk version 2.0 has no forward CRC. */
  hasForwardCrc = true;
  /** Idle between commits, when others may borrow it. */
  readonly buffer: Uint8Array;
  readonly #output: BlockWriter;
  readonly #medium: Medium;
  #crc = CRC_START;
  #mask = -1;

  constructor(medium: Medium) {
    this.#medium = medium;
    this.buffer = new Uint8Array(medium.bufferSize);
    this.#output = new BlockWriter(medium, this.buffer);
  }

  /** Starts the log of a block that is erased. */
  startLog(block: number, revision: number): void {
    this.#start(block, 0, -1);
    for (let shift = 0; shift < 32; shift += 8) this.#put((revision >>> shift) & 0xff);
  }

  continueLog(pair: Pair): void {
    this.#start(pair.link[0], pair.end, pair.mask);
  }

  tag(type: number, id: number, size: number): void {
    const tag = makeTag(type, id, size);
    for (let shift = 24; shift >= 0; shift -= 8) this.#put(((tag ^ this.#mask) >>> shift) & 0xff);
    this.#mask = maskAfter(tag);
  }

  item(id: number, { type, size, bytes, block, offset }: Item): void {
    this.tag(type, id, size);
    for (let index = 0; index < size; index++) {
      this.#put(bytes === undefined ? this.#medium.byte(block, offset + index) : bytes[index]);
    }
  }

  entry(id: number, { name, struct, attributes }: Entry): void {
    this.item(id, name);
    if (struct !== undefined) this.item(id, struct);
    for (const attribute of attributes) this.item(id, attribute);
  }

  tail(tail: Tail | undefined): void {
    this.item(NO_ID, tailItem(tail));
  }

  share({ tag, link }: GlobalState): void {
    this.item(NO_ID, wordsItem(Type.moveState, [tag, link[0], link[1]]));
  }

  /** Ends the commit on a unit of programming. Padding that one CRC tag cannot span takes several. */
  finish(): void {
    const output = this.#output;
    const medium = this.#medium;
    const { programSize } = medium.device;
    const forwardSize = this.hasForwardCrc ? FORWARD_CRC_SIZE : 0;
    const end = Math.min(alignUp(output.offset + forwardSize + CRC_SIZE, programSize), medium.blockSize);
    while (end - output.offset - TAG_SIZE > MAX_DATA_SIZE) {
      this.#seal(Math.min(output.offset + MAX_DATA_SIZE, end - FORWARD_CRC_SIZE - CRC_SIZE), 0);
    }
    const isLast = end === medium.blockSize;
    if (!isLast && this.hasForwardCrc) {
      const crc = medium.crc(output.block, end, end + programSize);
      this.item(NO_ID, wordsItem(Type.forwardCrc, [programSize, crc]));
    }
    // Whatever follows the commit now must read as an invalid tag.
    this.#seal(end, isLast || medium.byte(output.block, end) >= 0x80 ? 0 : 1);
    output.flush();
  }

  #seal(end: number, flip: number): void {
    const output = this.#output;
    this.tag(Type.crc | flip, NO_ID, end - output.offset - TAG_SIZE);
    output.putWord(this.#crc);
    while (output.offset < end) output.put(this.#medium.device.erasedValue ?? 0xff);
    this.#crc = CRC_START;
  }

  #start(block: number, offset: number, mask: number): void {
    this.#output.start(block, offset);
    this.#crc = CRC_START;
    this.#mask = mask;
  }

  #put(byte: number): void {
    this.#crc = updateCrc(this.#crc, byte);
    this.#output.put(byte);
  }
}
