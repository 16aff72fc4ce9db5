import { appendElement, elementAt, hashOf, limbsOf, setElement } from "solder:intrinsics";
import { isNegativeZero, sameValueZero } from "../operators.js";

export interface Entry {
  readonly key: unknown;
  value: unknown;
  /** The next entry in the same bucket. */
  sibling: Entry | undefined;
  /** Kept on removal, so that an iterator which stands here can find its way back into the table. */
  older: Entry | undefined;
  /** The entry itself once it is removed. */
  newer: Entry | undefined;
}

const MAX_LOAD = 2;

/** What Map and Set share: a chained hash table whose entries also form a list in insertion order. */
export class Table {
  /** Their number is a power of two. */
  declare $buckets: (Entry | undefined)[];
  declare $oldest: Entry | undefined;
  declare $newest: Entry | undefined;
  declare $size: number;

  constructor() {
    this.$buckets = [undefined];
    this.$oldest = undefined;
    this.$newest = undefined;
    this.$size = 0;
  }

  $delete(key: unknown): boolean {
    const entry = this.$find(key);
    if (entry === undefined) return false;
    const index = this.$bucketOf(key);
    let before = elementAt(this.$buckets, index);
    if (before === entry) setElement(this.$buckets, index, entry.sibling);
    for (; before !== undefined; before = before.sibling) {
      if (before.sibling === entry) before.sibling = entry.sibling;
    }
    const { older, newer } = entry;
    if (older === undefined) this.$oldest = newer;
    else older.newer = newer;
    if (newer === undefined) this.$newest = older;
    else newer.older = older;
    entry.sibling = undefined;
    entry.newer = entry;
    this.$size = (this.$size - 1) & 0x0fffffff;
    return true;
  }

  $clear(): void {
    for (let entry = this.$oldest; entry !== undefined; entry = this.$oldest) {
      this.$oldest = entry.newer;
      entry.sibling = undefined;
      entry.older = undefined;
      entry.newer = entry;
    }
    this.$buckets = [undefined];
    this.$newest = undefined;
    this.$size = 0;
  }

  $bucketOf(key: unknown): number {
    return hashOf(typeof key === "bigint" ? limbsOf(key) : key) & (this.$buckets.length - 1);
  }

  $find(key: unknown): Entry | undefined {
    let entry = elementAt(this.$buckets, this.$bucketOf(key));
    while (entry !== undefined && !sameValueZero(entry.key, key)) entry = entry.sibling;
    return entry;
  }

  /** For a key that the table lacks. */
  $insert(key: unknown, value: unknown): void {
    const older = this.$newest;
    const stored = typeof key === "number" && isNegativeZero(key) ? 0 : key;
    const entry: Entry = { key: stored, value, sibling: undefined, older, newer: undefined };
    if (this.$size >= this.$buckets.length * MAX_LOAD) this.$grow();
    if (older === undefined) this.$oldest = entry;
    else older.newer = entry;
    this.$newest = entry;
    this.$size = (this.$size + 1) & 0x0fffffff;
    this.$file(entry);
  }

  $file(entry: Entry): void {
    const index = this.$bucketOf(entry.key);
    entry.sibling = elementAt(this.$buckets, index);
    setElement(this.$buckets, index, entry);
  }

  $grow(): void {
    const buckets = this.$buckets;
    for (let index = buckets.length - 1; index >= 0; index--) {
      setElement(buckets, index, undefined);
      appendElement(buckets, undefined);
    }
    for (let entry = this.$oldest; entry !== undefined; entry = entry.newer) this.$file(entry);
  }

  /** The entry to visit after one that may have been removed since, or the first after none. */
  $after(visited: Entry | undefined): Entry | undefined {
    let entry = visited;
    while (entry !== undefined && entry.newer === entry) entry = entry.older;
    return entry === undefined ? this.$oldest : entry.newer;
  }
}
