import { CycleGuard } from "../cycle-guard.js";
import { damaged, FileSystemError } from "../error.js";
import type { Disk } from "./disk.js";
import { INFO_LEAD, INFO_MIDDLE, Info, type Layout } from "./layout.js";

const FREE = 0;
const UNKNOWN = 0xffff_ffff;

/** The file allocation table. Here, 0 stands for no cluster: the end of a chain, or an empty one. */
export class Table {
  readonly disk: Disk;
  readonly layout: Layout;
  readonly #endMark: number;
  readonly #infoAddress: number | undefined;
  /** FSInfo's count is only a hint. It is kept up for other systems, and never relied on. */
  #freeCount: number | undefined;
  #isCounted = false;
  #nextFree = 2;
  #hasChanged = false;

  constructor(disk: Disk, layout: Layout) {
    this.disk = disk;
    this.layout = layout;
    this.#endMark = layout.bits === 32 ? 0x0fff_ffff : (1 << layout.bits) - 1;
    const info = layout.infoAddress;
    if (info === undefined) return;
    if (disk.get(info + Info.lead, 4) !== INFO_LEAD || disk.get(info + Info.middle, 4) !== INFO_MIDDLE)
      return;
    this.#infoAddress = info;
    const count = disk.get(info + Info.freeCount, 4);
    if (count <= layout.clusterCount) this.#freeCount = count;
    const next = disk.get(info + Info.nextFree, 4);
    if (this.#isCluster(next)) this.#nextFree = next;
  }

  addressOf(cluster: number): number {
    return this.layout.dataAddress + (this.#check(cluster) - 2) * this.layout.clusterSize;
  }

  next(cluster: number): number {
    const value = this.#get(this.#check(cluster));
    if (value === FREE) throw damaged(`cluster ${cluster} is in use, but marked as free`);
    return value >= this.#endMark - 7 ? 0 : this.#check(value);
  }

  /** Follows a whole chain, and so throws if it is damaged. */
  lengthOf(first: number): number {
    const guard = new CycleGuard("a chain of clusters");
    let length = 0;
    for (let cluster = first; cluster !== 0; cluster = this.next(cluster)) {
      guard.visit(cluster);
      length++;
    }
    return length;
  }

  isInUse(cluster: number): boolean {
    const value = this.#get(cluster);
    return value !== FREE && value !== this.#endMark - 8;
  }

  /** Makes a new chain, or changes nothing if there is no room for all of it. */
  allocate(count: number): number {
    const { clusterCount } = this.layout;
    let first = 0;
    let last = 0;
    for (let found = 0, tried = 0; found < count; tried++) {
      if (tried === clusterCount || (this.#isCounted && this.#freeCount === 0)) {
        this.release(first);
        throw new FileSystemError("ENOSPC");
      }
      const cluster = this.#nextFree;
      this.#nextFree = cluster === clusterCount + 1 ? 2 : cluster + 1;
      if (this.#get(cluster) !== FREE) continue;
      this.link(cluster, 0);
      if (this.#freeCount !== undefined) this.#freeCount--;
      if (last === 0) first = cluster;
      else this.link(last, cluster);
      last = cluster;
      found++;
    }
    return first;
  }

  link(cluster: number, next: number): void {
    this.#set(cluster, next === 0 ? this.#endMark : next);
  }

  /** Frees a chain. Of one that is damaged, it frees as much as it can reach. */
  release(first: number): void {
    for (let cluster = first; this.#isCluster(cluster) && this.isInUse(cluster); ) {
      const next = this.#get(cluster);
      this.#set(cluster, FREE);
      if (this.#freeCount !== undefined) this.#freeCount++;
      cluster = next;
    }
  }

  countFree(): number {
    if (this.#isCounted && this.#freeCount !== undefined) return this.#freeCount;
    let count = 0;
    for (let cluster = 2; this.#isCluster(cluster); cluster++) if (this.#get(cluster) === FREE) count++;
    this.#freeCount = count;
    this.#isCounted = true;
    return count;
  }

  /** Ends an operation. */
  flush(): void {
    if (this.#hasChanged && this.#infoAddress !== undefined) {
      const count = this.#freeCount ?? -1;
      const isPossible = count >= 0 && count <= this.layout.clusterCount;
      this.disk.set(this.#infoAddress + Info.freeCount, 4, isPossible ? count : UNKNOWN);
      this.disk.set(this.#infoAddress + Info.nextFree, 4, this.#nextFree);
    }
    this.#hasChanged = false;
    this.disk.flush();
  }

  #isCluster(cluster: number): boolean {
    return cluster >= 2 && cluster < this.layout.clusterCount + 2;
  }

  #check(cluster: number): number {
    if (this.#isCluster(cluster)) return cluster;
    throw damaged(`cluster ${cluster} is outside the volume's ${this.layout.clusterCount}`);
  }

  /** FAT12 packs two entries into three bytes. */
  #shiftOf(cluster: number): number {
    return this.layout.bits === 12 && cluster & 1 ? 4 : 0;
  }

  #get(cluster: number): number {
    const { bits, tables } = this.layout;
    const word = this.disk.get(tables[0] + Math.floor((cluster * bits) / 8), bits === 32 ? 4 : 2);
    return (word >>> this.#shiftOf(cluster)) & this.#endMark;
  }

  #set(cluster: number, value: number): void {
    const { bits, tables } = this.layout;
    const size = bits === 32 ? 4 : 2;
    const shift = this.#shiftOf(cluster);
    this.#hasChanged = true;
    for (const table of tables) {
      const address = table + Math.floor((cluster * bits) / 8);
      const others = this.disk.get(address, size) & ~(this.#endMark << shift);
      this.disk.set(address, size, others | (value << shift));
    }
  }
}

/** Finds the clusters of one chain by their index, quickly if the indices rise. */
export class Chain {
  readonly first: number;
  readonly #table: Table;
  #index = 0;
  #cluster: number;

  constructor(table: Table, first: number) {
    this.#table = table;
    this.first = first;
    this.#cluster = first;
  }

  clusterAt(index: number): number {
    if (index < this.#index) {
      this.#index = 0;
      this.#cluster = this.first;
    }
    for (; this.#index < index; this.#index++) this.#cluster = this.#table.next(this.#cluster);
    return this.#cluster;
  }

  addressAt(position: number): number {
    const { clusterSize } = this.#table.layout;
    return (
      this.#table.addressOf(this.clusterAt(Math.floor(position / clusterSize))) + (position % clusterSize)
    );
  }
}
