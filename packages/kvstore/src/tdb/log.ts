import { equalBytes, getUint16, getUint32 } from "../bytes.js";
import { crc32 } from "../crc.js";
import type { Area } from "./area.js";
import { Field } from "./header.js";
import { KeyIndex, NO_OFFSET } from "./key-index.js";
import { LogEnd } from "./log-end.js";
import { isMasterKey } from "./master.js";
import { corruptRecord, readRecord, type StoredRecord } from "./record.js";
import type { Damage } from "./report.js";
import { readReserved } from "./reserved.js";

/** What is known in RAM of a mounted store. */
export class Log {
  active: Area;
  standby: Area;
  /** Undefined on a blank device. */
  version: number | undefined;
  index = new KeyIndex();
  readonly damage: Damage[] = [];
  /** The offset after the last record. */
  usedBytes: number;
  /** What a collection would leave of `usedBytes`. */
  liveBytes: number;
  /** A commit was begun and did not finish, so the medium may be ahead of all this. */
  isInDoubt = false;
  /** Something that is not a record may follow the log, so only a collection can add to it. */
  isTorn = false;
  #end: LogEnd | undefined;

  constructor(active: Area, standby: Area, version: number | undefined) {
    this.active = active;
    this.standby = standby;
    this.version = version;
    this.usedBytes = active.logOffset;
    this.liveBytes = active.logOffset;
  }

  /** Takes in the next record of a mount. */
  replay(record: StoredRecord): void {
    // Mbed's collections copy the master record into the log.
    if (isMasterKey(record.key)) return;
    const { active } = this;
    const hash = crc32(record.key);
    let replaced = NO_OFFSET;
    for (const offset of this.index.offsetsOf(hash)) {
      // The older record was checked a moment ago, so its sizes and its key are all that need reading.
      const sizes = active.read(offset + Field.keySize, Field.crc - Field.keySize);
      if (getUint16(sizes, 0) !== record.key.length || !active.holds(offset + active.headerSpace, record.key))
        continue;
      this.liveBytes -= active.recordSize(
        record.key.length + getUint32(sizes, Field.valueSize - Field.keySize),
      );
      replaced = offset;
    }
    this.index.move(hash, replaced, record.isDeletion ? NO_OFFSET : record.offset);
    if (!record.isDeletion) this.liveBytes += record.size;
  }

  /** The record that the index has for a hash. Its value is not checked. */
  recordAt(offset: number, hash: number): StoredRecord {
    const record = readRecord(this.active, offset);
    if (record === undefined || crc32(record.key) !== hash) throw corruptRecord(this.active, offset);
    return record;
  }

  find(key: Uint8Array): StoredRecord | undefined {
    const hash = crc32(key);
    for (const offset of this.index.offsetsOf(hash)) {
      const record = this.recordAt(offset, hash);
      if (equalBytes(record.key, key)) return record;
    }
    return undefined;
  }

  /** Mbed prefers the first area's copy, whichever is active. */
  reservedData(): Uint8Array | undefined {
    const isFirst = this.active.start === 0;
    return (
      readReserved(isFirst ? this.active : this.standby) ?? readReserved(isFirst ? this.standby : this.active)
    );
  }

  /** Whether the rest of the log's last sector is blank, or else the place of the next header if that starts one. */
  endsClean(): boolean {
    const { active, usedBytes } = this;
    const checked = active.startsSector(usedBytes)
      ? usedBytes + active.headerSpace
      : active.sectorEnd(usedBytes);
    return active.isBlank(usedBytes, Math.min(checked, active.size));
  }

  /** Returns undefined if a record of this size can be added only by a collection. */
  endWithRoomFor(size: number): LogEnd | undefined {
    // Mbed OS 6 rejects a record that reaches the last byte of its area.
    if (this.isTorn || this.usedBytes + size >= this.active.size) return undefined;
    if (this.#end === undefined && this.endsClean()) {
      // A sector that the log has not entered is erased again, since an erase that was cut short can look complete.
      this.#end = new LogEnd(this.active, this.usedBytes, this.active.boundaryFrom(this.usedBytes));
    }
    return this.#end;
  }

  /** Follows a collection to the other area. */
  switchTo(end: LogEnd, version: number): void {
    this.standby = this.active;
    this.active = end.area;
    this.version = version;
    this.usedBytes = end.offset;
    this.liveBytes = end.offset;
    this.damage.length = 0;
    this.isInDoubt = false;
    this.isTorn = false;
    this.#end = end;
  }
}
