import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import type { FileBlockDevice } from "@solder-os/blockdevice/node";
import { KVStoreError } from "@solder-os/kvstore-port";
import { encodeKey } from "../keys.js";
import { HEADER_SIZE } from "../tdb/header.js";
import { TDBStore, type TDBStoreOptions } from "../tdb/tdb-store.js";
import { lockFile, openDevice } from "./lock.js";
import { draftOf, replaceFile, syncName } from "./replace-file.js";

export type FileStoreOptions = Pick<TDBStoreOptions, "readOnly" | "salvage">;

// With a program size of 1, this is the geometry of every store's file. It must never change.
const SECTOR_SIZE = 4096;
const FIRST_SIZE = 4 * SECTOR_SIZE;
const LARGEST_SIZE = 1024 ** 3;

function create(path: string): void {
  const folder = dirname(path);
  const firstMade = fs.mkdirSync(folder, { recursive: true });
  for (let made = folder; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made)) {
    syncName(made);
  }
  openDevice(path, { size: FIRST_SIZE, eraseSize: SECTOR_SIZE }).close();
}

function isEmptyFile(path: string): boolean {
  const stats = fs.statSync(path);
  return stats.isFile() && stats.size === 0;
}

/** Such as `mktemp` makes. It cannot be locked as a device, so rivals take turns by the lock on its successor. */
function fillEmptyFile(path: string): void {
  const blank = `${draftOf(path)}.blank`;
  const lock = openDevice(blank, { size: FIRST_SIZE, eraseSize: SECTOR_SIZE });
  try {
    if (!isEmptyFile(path)) return;
    fs.chmodSync(blank, fs.statSync(path).mode & 0o777);
    fs.renameSync(blank, path);
  } finally {
    fs.rmSync(blank, { force: true });
    lock.close();
  }
}

function copyOf(store: TDBStore, size: number): Uint8Array {
  const device = new HeapBlockDevice({ size, eraseSize: SECTOR_SIZE });
  const copy = new TDBStore(device);
  const reserved = store.getReservedData();
  if (reserved !== undefined) copy.setReservedData(reserved);
  for (const key of store.keys()) copy.set(key, store.get(key) as Uint8Array, store.info(key));
  return device.bytes;
}

/** A TDBStore in a locked file, which is replaced by a larger one before it gets full. */
export class StoreFile {
  store: TDBStore;
  readonly #path: string;
  readonly #options: FileStoreOptions;
  #device: FileBlockDevice;
  /** How much may be written before the store is measured again. */
  #allowance = 0;

  constructor(path: string, options: FileStoreOptions) {
    const { readOnly = false, salvage } = options;
    if (!readOnly && !fs.existsSync(path)) create(resolve(path));
    this.#path = fs.realpathSync(path);
    if (!readOnly && isEmptyFile(this.#path)) fillEmptyFile(this.#path);
    this.#options = { readOnly, salvage };
    this.#device = lockFile(this.#path, SECTOR_SIZE, readOnly);
    try {
      if (!readOnly) fs.rmSync(draftOf(this.#path), { force: true });
      this.store = this.#mount();
    } catch (error) {
      this.#device.close();
      throw error;
    }
  }

  /** Keeps the store under three quarters full, or else nearly every change would need a collection. */
  makeRoom(key: string, valueSize: number): void {
    const overhead = HEADER_SIZE + encodeKey(key).length;
    const recordSize = overhead + valueSize;
    if (recordSize > this.#allowance && !this.#options.readOnly) {
      const { areaSize, liveBytes, damage } = this.store.check();
      if (damage.length > 0) return;
      const old = this.store.info(key);
      const needed = liveBytes + recordSize - (old === undefined ? 0 : overhead + old.size);
      if (needed > areaSize / 2 && needed < LARGEST_SIZE / 2) this.#grow(Math.min(needed * 4, LARGEST_SIZE));
      this.#allowance = recordSize + this.#device.size / 8;
    }
    this.#allowance -= recordSize;
  }

  close(): void {
    this.store.close();
    this.#device.close();
  }

  #mount(): TDBStore {
    const name = JSON.stringify(this.#path);
    if (this.#device.size % SECTOR_SIZE !== 0 || this.#device.size < 2 * SECTOR_SIZE) {
      throw new KVStoreError("INVALID_DATA_DETECTED", `${name} is not a store, or has been cut short`);
    }
    try {
      return new TDBStore(this.#device, this.#options);
    } catch (error) {
      if (error instanceof KVStoreError) error.message = `${name}: ${error.message}`;
      throw error;
    }
  }

  #grow(leastSize: number): void {
    const size = 2 ** Math.ceil(Math.log2(leastSize));
    if (size <= this.#device.size) return;
    const old = this.#device;
    try {
      this.#replace(copyOf(this.store, size));
      this.store = this.#mount();
    } catch (error) {
      // A change to a file whose name may not be on the disk could be lost.
      if (this.#device !== old) this.close();
      if (error instanceof KVStoreError) throw error;
      const { code, message } = error as NodeJS.ErrnoException;
      const isFull = code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG";
      throw new KVStoreError(
        isFull ? "MEDIA_FULL" : "WRITE_FAILED",
        `the store's file cannot grow: ${message}`,
      );
    }
  }

  /** The new file is locked before it gets the name, so no other process can slip in. */
  #replace(bytes: Uint8Array): void {
    let next: FileBlockDevice | undefined;
    try {
      replaceFile(this.#path, bytes, this.#device, (draft) => {
        next = openDevice(draft, { eraseSize: SECTOR_SIZE });
      });
    } catch (error) {
      next?.close();
      throw error;
    }
    this.#device.close();
    this.#device = next as FileBlockDevice;
    syncName(this.#path);
  }
}
