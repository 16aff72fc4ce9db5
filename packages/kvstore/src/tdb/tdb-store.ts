import {
  type BlockDevice,
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
import { crc32 } from "../crc.js";
import { hasCode } from "../error-code.js";
import { encodeFlags, keyInfo } from "../flags.js";
import { decodeKey, encodeKey, encodeStoredKey, quoteKey } from "../keys.js";
import { SizedWriter } from "../sized-writer.js";
import { checkBytes, checkCount, encodeValue, rangeLength } from "../values.js";
import { Change, checkReplaceable } from "./change.js";
import { Collection, collect, eraseStandbyHead, hideWrappedVersion } from "./collection.js";
import { DELETION_FLAG } from "./header.js";
import { ABOVE_ALL_HASHES } from "./key-index.js";
import type { Log } from "./log.js";
import type { StoredRecord } from "./record.js";
import type { StoreReport } from "./report.js";
import { hasRoomForReserved, MAXIMUM_RESERVED_SIZE, writeReserved } from "./reserved.js";
import { Volume } from "./volume.js";

export interface TDBStoreOptions {
  /** Only reads the device. Every change is WRITE_PROTECTED, and a blank device is an empty store. */
  readonly readOnly?: boolean;
  /** Formats a device that holds something else, or a store of another geometry. A blank one is formatted anyway. */
  readonly formatIfInvalid?: boolean;
  /**
   * Opens a damaged store with every record that is intact. A key whose newest record is damaged is as it was before
   * that record. Changes are INVALID_DATA_DETECTED until `repair` or `reset`.
   */
  readonly salvage?: boolean;
}

const NO_BYTES = new Uint8Array(0);

function readValue(record: StoredRecord, offset: number, buffer: Uint8Array): void {
  if (record.readValue(offset, buffer)) return;
  const place = `${quoteKey(decodeKey(record.key))}, at ${record.area.start + record.offset},`;
  throw new KVStoreError("INVALID_DATA_DETECTED", `the record of ${place} is corrupt`);
}

function findReplaced(log: Log, key: string, name: Uint8Array): StoredRecord | undefined {
  const old = log.find(name);
  // Only a key that is already there may be other than UTF-8.
  if (old === undefined) encodeKey(key);
  checkReplaceable(old);
  return old;
}

function hasValue(record: StoredRecord, value: Uint8Array, flags: number): boolean {
  const { header } = record;
  if (header.flags !== flags || header.valueSize !== value.length) return false;
  return crc32(value, record.keyCrc()) === header.crc && record.area.holds(record.valueOffset, value);
}

/** Mbed's store for flash: a log of records in one half of a block device, collected into the other when it fills. */
export class TDBStore implements KVStore {
  readonly #volume: Volume;
  #writer: ValueWriter | undefined;

  /** Throws INVALID_ARGUMENT for the wrong geometry, and INVALID_DATA_DETECTED for damage or a foreign device. */
  constructor(device: BlockDevice, options: TDBStoreOptions = {}) {
    this.#volume = new Volume(device, options);
  }

  /** Writes nothing if the key already has this value and these options. */
  set(key: string, value: Uint8Array | string, options?: SetOptions): void {
    const log = this.#changeableLog();
    const name = encodeStoredKey(key);
    const bytes = encodeValue(value);
    const flags = encodeFlags(options);
    const old = findReplaced(log, key, name);
    if (old === undefined || !hasValue(old, bytes, flags)) this.#apply(log, name, old, bytes, flags);
  }

  writer(key: string, size: number, options?: SetOptions): ValueWriter {
    const log = this.#changeableLog();
    const name = encodeStoredKey(key);
    checkCount(size, "the size");
    const old = findReplaced(log, key, name);
    const change = new Change(log, name, old, size, encodeFlags(options));
    const sink = {
      write: (bytes: Uint8Array) => change.write(bytes),
      commit: () => this.#commit(log, change),
      release: () => {
        this.#writer = undefined;
      },
    };
    this.#writer = new SizedWriter(sink, size);
    return this.#writer;
  }

  get(key: string, range?: ValueRange): Uint8Array | undefined {
    const offset = range?.offset ?? 0;
    checkCount(offset, "the offset");
    checkCount(range?.length ?? 0, "the length");
    const record = this.#find(key);
    if (record === undefined) return undefined;
    const size = record.header.valueSize;
    const value = new Uint8Array(rangeLength(key, size, offset, range?.length ?? size));
    readValue(record, offset, value);
    return value;
  }

  getInto(key: string, buffer: Uint8Array, offset = 0): number {
    checkBytes(buffer, "the buffer");
    checkCount(offset, "the offset");
    const record = this.#find(key);
    if (record === undefined) throw new KVStoreError("ITEM_NOT_FOUND", `there is no key ${quoteKey(key)}`);
    const length = rangeLength(key, record.header.valueSize, offset, buffer.length);
    readValue(record, offset, buffer.subarray(0, length));
    return length;
  }

  info(key: string): KeyInfo | undefined {
    const record = this.#find(key);
    if (record === undefined) return undefined;
    readValue(record, 0, NO_BYTES);
    return keyInfo(record.header.valueSize, record.header.flags);
  }

  /** Succeeds on a full store too. */
  remove(key: string): boolean {
    const log = this.#changeableLog();
    const old = log.find(encodeStoredKey(key));
    if (old === undefined) return false;
    checkReplaceable(old);
    this.#apply(log, old.key, old, NO_BYTES, DELETION_FLAG);
    return true;
  }

  /** In a key that is not UTF-8, each byte from 0x80 up is U+DC00 plus its value. Every method takes that name. */
  keys(prefix = ""): IterableIterator<string> {
    this.#volume.checkOpen();
    return this.#keysFrom(prefix);
  }

  /** Removes the reserved data too, unless asked not to. Old values stay on the device until they are overwritten. */
  reset(options?: { readonly keepReservedData?: boolean }): void {
    this.#checkNoWriter();
    this.#volume.rebuild((log) => {
      const reserved = options?.keepReservedData ? log.reservedData() : undefined;
      new Collection(log, reserved).commit();
      if (reserved === undefined) eraseStandbyHead(log);
      else hideWrappedVersion(log);
    });
  }

  /** Returns undefined if none was set. */
  getReservedData(): Uint8Array | undefined {
    return this.#volume.readReservedData();
  }

  /** Stores up to 64 bytes apart from the keys. Once they are set, this is WRITE_FAILED until `reset`. */
  setReservedData(data: Uint8Array): void {
    const log = this.#changeableLog();
    checkBytes(data, "the reserved data");
    if (data.length > MAXIMUM_RESERVED_SIZE) {
      const message = `reserved data has at most ${MAXIMUM_RESERVED_SIZE} bytes, not ${data.length}`;
      throw new KVStoreError("INVALID_SIZE", message);
    }
    if (this.getReservedData() !== undefined)
      throw new KVStoreError("WRITE_FAILED", "the reserved data is already set");
    eraseStandbyHead(log);
    try {
      if (hasRoomForReserved(log.active)) writeReserved(log.active, data);
    } catch (error) {
      if (!hasCode(error, "WRITE_FAILED")) throw error;
    }
    if (log.reservedData() === undefined) {
      // This attempt or an earlier one spoiled the place. The collected area has a blank one.
      collect(log);
      eraseStandbyHead(log);
      writeReserved(log.active, data);
    }
    writeReserved(log.standby, data);
  }

  /** Reads the whole log from the device, and changes nothing. */
  check(): StoreReport {
    return this.#volume.check();
  }

  /** Gives up the damaged records for good, keeps all others, and allows changes again. */
  repair(): void {
    this.#checkNoWriter();
    this.#volume.rebuild((log) => {
      if (log.damage.length > 0) collect(log);
    });
  }

  /** Leaves the device as it is, for its owner to close. */
  close(): void {
    this.#writer?.close();
    this.#volume.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  *#keysFrom(prefix: string): IterableIterator<string> {
    for (let hash = this.#hashBelow(ABOVE_ALL_HASHES); hash !== undefined; hash = this.#hashBelow(hash)) {
      for (const key of this.#keysWithHash(hash)) {
        if (key.startsWith(prefix)) yield key;
      }
    }
  }

  #hashBelow(hash: number): number | undefined {
    return this.#volume.readableLog().index.hashBelow(hash);
  }

  #keysWithHash(hash: number): string[] {
    const log = this.#volume.readableLog();
    return log.index.offsetsOf(hash).map((offset) => decodeKey(log.recordAt(offset, hash).key));
  }

  #find(key: string): StoredRecord | undefined {
    return this.#volume.readableLog().find(encodeStoredKey(key));
  }

  #checkNoWriter(): void {
    if (this.#writer !== undefined) throw new KVStoreError("NOT_READY", "a writer is still open");
  }

  #changeableLog(): Log {
    this.#checkNoWriter();
    return this.#volume.changeableLog();
  }

  #apply(log: Log, key: Uint8Array, old: StoredRecord | undefined, value: Uint8Array, flags: number): void {
    const attempt = (): void => {
      const change = new Change(log, key, old, value.length, flags);
      change.write(value);
      change.commit();
    };
    const wasTorn = log.isTorn;
    try {
      attempt();
    } catch (error) {
      // After a power cut, flash can look blank and yet refuse a write. The second attempt is by collection.
      if (wasTorn || !log.isTorn || !hasCode(error, "WRITE_FAILED")) throw error;
      attempt();
    }
  }

  #commit(log: Log, change: Change): void {
    try {
      change.commit();
    } catch (error) {
      // A header that the flash took wrongly would pass for damage at the next mount.
      if (log.isTorn && log.isInDoubt && hasCode(error, "WRITE_FAILED")) collect(log);
      throw error;
    }
  }
}
