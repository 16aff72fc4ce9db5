import { type CommitWriter, CRC_SIZE, SHARE_SIZE, TAIL_SIZE } from "./commit-writer.js";
import type { GlobalState } from "./global-state.js";
import { type Entry, entrySize, type Item, type Tail } from "./items.js";
import type { Pair } from "./pair.js";
import { TAG_SIZE, Type } from "./tags.js";

/** Inserts an `entry`, gives an entry a new `struct`, or with neither, removes one. */
export interface Step {
  readonly id: number;
  readonly entry?: Entry;
  readonly struct?: Item;
}

/** What a log takes besides its entries, at most. */
export const LOG_OVERHEAD = 4 + TAIL_SIZE + SHARE_SIZE + CRC_SIZE;

/** A pair as it is to be after a commit. It can be written as that change alone, or in full. */
export class Draft {
  readonly pair: Pair;
  tail: Tail | undefined;
  share: GlobalState;
  readonly #steps: readonly Step[];

  constructor(pair: Pair, steps: readonly Step[]) {
    this.pair = pair;
    this.tail = pair.tail;
    this.share = pair.share;
    this.#steps = steps;
  }

  get count(): number {
    let { count } = this.pair;
    for (const { entry, struct } of this.#steps) {
      if (struct === undefined) count += entry === undefined ? -1 : 1;
    }
    return count;
  }

  get changeSize(): number {
    let size = CRC_SIZE;
    for (const { entry, struct } of this.#steps) {
      size += TAG_SIZE + (entry === undefined ? (struct?.size ?? 0) : entrySize(entry));
    }
    if (this.tail !== this.pair.tail) size += TAIL_SIZE;
    return this.share === this.pair.share ? size : size + SHARE_SIZE;
  }

  get largestStruct(): number {
    let size = 0;
    for (const { entry, struct } of this.#steps) size = Math.max(size, (struct ?? entry?.struct)?.size ?? 0);
    return size;
  }

  /** Traces an id back through the steps. */
  entry(finalId: number): Entry {
    let id = finalId;
    let struct: Item | undefined;
    let inserted: Entry | undefined;
    for (let index = this.#steps.length - 1; index >= 0 && inserted === undefined; index--) {
      const step = this.#steps[index];
      if (step.struct !== undefined) {
        if (step.id === id) struct ??= step.struct;
      } else if (step.entry === undefined) {
        if (step.id <= id) id++;
      } else if (step.id === id) {
        inserted = step.entry;
      } else if (step.id < id) {
        id--;
      }
    }
    const entry = inserted ?? this.pair.entry(id);
    return struct === undefined ? entry : { name: entry.name, struct, attributes: entry.attributes };
  }

  sizeOf(start: number, end: number): number {
    let size = 0;
    for (let id = start; id < end; id++) size += entrySize(this.entry(id));
    return size;
  }

  writeChange(writer: CommitWriter): void {
    for (const { id, entry, struct } of this.#steps) {
      if (struct !== undefined) writer.item(id, struct);
      else writer.tag(entry === undefined ? Type.delete : Type.create, id, 0);
      if (entry !== undefined) writer.entry(id, entry);
    }
    if (this.tail !== this.pair.tail) writer.tail(this.tail);
    if (this.share !== this.pair.share) writer.share(this.share);
    writer.finish();
  }

  writeEntries(writer: CommitWriter, start: number, end: number): void {
    for (let id = start; id < end; id++) writer.entry(id - start, this.entry(id));
  }

  /** Writes the entries before `end`, with the tail and the share. */
  writeWhole(writer: CommitWriter, end: number): void {
    this.writeEntries(writer, 0, end);
    if (this.tail !== undefined) writer.tail(this.tail);
    if (!this.share.isZero) writer.share(this.share);
    writer.finish();
  }
}
