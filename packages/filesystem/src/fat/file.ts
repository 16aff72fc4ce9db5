import { divideUp } from "../bytes.js";
import { damaged } from "../error.js";
import type { OpenFile } from "../tree.js";
import { Chain, type Table } from "./table.js";

/** Writes a file's first cluster and size to its entry. */
type Save = (path: string, cluster: number, size: number) => void;

/**
 * No cluster that the entry covers is freed before the entry has changed. A file that is emptied gets a new chain,
 * so its old bytes stay whole until the sync.
 */
export class FatFile implements OpenFile {
  path: string | undefined;
  size: number;
  readonly #table: Table;
  readonly #save: Save;
  #chain: Chain;
  #length: number;
  #savedCluster: number;
  #savedSize: number;
  #isDirty = false;
  /** Whether the entry may or may not have taken the new chain, so that neither can be freed. */
  #isInDoubt = false;

  constructor(table: Table, save: Save, path: string, cluster: number, size: number) {
    this.path = path;
    this.size = size;
    this.#table = table;
    this.#save = save;
    this.#chain = new Chain(table, cluster);
    this.#length = table.lengthOf(cluster);
    this.#savedCluster = cluster;
    this.#savedSize = size;
    if (this.#length < this.#clustersFor(size))
      throw damaged(`a file of ${size} bytes has only ${this.#length} clusters`);
  }

  read(position: number, buffer: Uint8Array, count: number): void {
    for (let done = 0; done < count; ) {
      const length = this.#runAt(position + done, count - done);
      this.#table.disk.read(this.#chain.addressAt(position + done), buffer, done, length);
      done += length;
    }
  }

  write(position: number, bytes: Uint8Array): void {
    this.#reserve(position + bytes.length);
    this.#put(this.size, undefined, position - this.size);
    this.#put(position, bytes, bytes.length);
    this.size = Math.max(this.size, position + bytes.length);
  }

  truncate(size: number): void {
    if (size === this.size) return;
    this.#reserve(size);
    this.#put(this.size, undefined, size - this.size);
    this.size = size;
    if (size === 0) this.#switchTo(0);
  }

  sync(): void {
    if (!this.#isDirty || this.path === undefined) return;
    const table = this.#table;
    const needed = this.#clustersFor(this.size);
    if (needed === 0) this.#switchTo(0);
    table.disk.flush();
    this.#isInDoubt = true;
    this.#save(this.path, this.#chain.first, this.size);
    table.disk.flush();
    this.#isInDoubt = false;
    const replaced = this.#savedCluster;
    this.#savedCluster = this.#chain.first;
    this.#savedSize = this.size;
    if (replaced !== this.#savedCluster) table.release(replaced);
    if (needed < this.#length) {
      const last = this.#chain.clusterAt(needed - 1);
      const surplus = table.next(last);
      table.link(last, 0);
      this.#length = needed;
      table.disk.flush();
      table.release(surplus);
    }
    table.flush();
    this.#isDirty = false;
  }

  /** A write that finds no room has changed nothing. Only a file that was being replaced has to go back. */
  recover(): boolean {
    if (this.#isInDoubt || this.#savedCluster === 0 || this.#chain.first === this.#savedCluster) return false;
    try {
      this.#switchTo(this.#savedCluster);
      this.size = this.#savedSize;
      this.#table.flush();
    } catch {
      // The device is failing, which the caller is about to report. At worst, clusters are lost.
    }
    return true;
  }

  release(): void {
    if (this.path !== undefined) return;
    this.#switchTo(0);
    this.#table.release(this.#savedCluster);
    this.#table.flush();
  }

  #switchTo(cluster: number): void {
    const { first } = this.#chain;
    this.#chain = new Chain(this.#table, cluster);
    this.#length = this.#table.lengthOf(cluster);
    if (first !== this.#savedCluster && !this.#isInDoubt) this.#table.release(first);
  }

  #clustersFor(size: number): number {
    return divideUp(size, this.#table.layout.clusterSize);
  }

  #runAt(position: number, most: number): number {
    const { clusterSize } = this.#table.layout;
    return Math.min(most, clusterSize - (position % clusterSize));
  }

  #reserve(size: number): void {
    const table = this.#table;
    const missing = this.#clustersFor(size) - this.#length;
    this.#isDirty = true;
    if (missing <= 0) return;
    const last = this.#length === 0 ? 0 : this.#chain.clusterAt(this.#length - 1);
    const added = table.allocate(missing);
    if (last === 0) this.#chain = new Chain(table, added);
    else table.link(last, added);
    this.#length += missing;
  }

  #put(position: number, bytes: Uint8Array | undefined, count: number): void {
    for (let done = 0; done < count; ) {
      const length = this.#runAt(position + done, count - done);
      this.#table.disk.write(this.#chain.addressAt(position + done), bytes, done, length);
      done += length;
    }
  }
}
