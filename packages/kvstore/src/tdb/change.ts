import { KVStoreError } from "@solder-os/kvstore-port";
import { crc32 } from "../crc.js";
import { Flag } from "../flags.js";
import { decodeKey, quoteKey } from "../keys.js";
import { Collection, hideWrappedVersion } from "./collection.js";
import { DELETION_FLAG } from "./header.js";
import { NO_OFFSET } from "./key-index.js";
import type { Log } from "./log.js";
import { corruptRecord, type StoredRecord } from "./record.js";
import { RecordWriter } from "./record-writer.js";

/** Refuses to change a key that is write-once. */
export function checkReplaceable(old: StoredRecord | undefined): void {
  if (old === undefined || (old.header.flags & Flag.writeOnce) === 0) return;
  if (!old.isIntact()) throw corruptRecord(old.area, old.offset);
  throw new KVStoreError("WRITE_PROTECTED", `${quoteKey(decodeKey(old.key))} is write-once`);
}

/**
 * Sets or removes one key. Where the log has no room, or a torn end, the change is made by a collection that leaves
 * out the old record, so a full store can still lose a key or replace a value, and one commit covers it all.
 */
export class Change {
  readonly #log: Log;
  readonly #key: Uint8Array;
  readonly #old: StoredRecord | undefined;
  readonly #size: number;
  readonly #isDeletion: boolean;
  readonly #collection: Collection | undefined;
  /** Undefined for a removal by collection, which needs no record. */
  readonly #writer: RecordWriter | undefined;
  readonly #offset: number = NO_OFFSET;

  constructor(log: Log, key: Uint8Array, old: StoredRecord | undefined, valueSize: number, flags: number) {
    this.#log = log;
    this.#key = key;
    this.#old = old;
    this.#size = log.active.recordSize(key.length + valueSize);
    this.#isDeletion = flags === DELETION_FLAG;

    let end = log.endWithRoomFor(this.#size);
    if (end === undefined) {
      if (!this.#isDeletion) this.#checkRoom();
      this.#collection = new Collection(log, log.reservedData());
      this.#collection.copyKeys(old);
      if (this.#isDeletion) return;
      end = this.#collection.end;
    } else {
      log.isTorn = true;
    }
    this.#offset = end.take(this.#size);
    this.#writer = new RecordWriter(end.area, this.#offset, key, valueSize, flags);
  }

  write(bytes: Uint8Array): void {
    this.#writer?.write(bytes);
  }

  commit(): void {
    const log = this.#log;
    const hash = crc32(this.#key);
    const offset = this.#isDeletion ? NO_OFFSET : this.#offset;
    this.#writer?.prepare();
    if (this.#collection !== undefined) {
      this.#writer?.commit();
      this.#collection.commit();
      log.index.move(hash, NO_OFFSET, offset);
      hideWrappedVersion(log);
      return;
    }

    log.isInDoubt = true;
    this.#writer?.commit();
    log.index.move(hash, this.#old?.offset ?? NO_OFFSET, offset);
    log.usedBytes += this.#size;
    log.liveBytes += (this.#isDeletion ? 0 : this.#size) - (this.#old?.size ?? 0);
    log.isInDoubt = false;
    log.isTorn = false;
  }

  #checkRoom(): void {
    const { active, liveBytes } = this.#log;
    const room = active.size - active.programSize - liveBytes + (this.#old?.size ?? 0);
    if (this.#size <= room) return;
    const name = quoteKey(decodeKey(this.#key));
    throw new KVStoreError(
      "MEDIA_FULL",
      `${name} needs more than the ${Math.max(room, 0)} bytes that are free`,
    );
  }
}
