import { crc32 } from "../crc.js";
import { KeyIndex, NO_OFFSET } from "./key-index.js";
import type { Log } from "./log.js";
import { LogEnd } from "./log-end.js";
import { nextVersion, prepareMaster } from "./master.js";
import { corruptRecord, readRecord, type StoredRecord } from "./record.js";
import { copyRecord } from "./record-writer.js";
import { hasRoomForReserved, readReserved, writeReserved } from "./reserved.js";

/** No record starts there, so in the index it can stand for the one that was left out. */
const LEFT_OUT = 0;

/** Builds the next generation in the standby area. Until `commit`, the active area and the index are untouched. */
export class Collection {
  readonly end: LogEnd;
  readonly #log: Log;
  #offsets: Uint32Array | undefined;
  #leftOut: StoredRecord | undefined;

  constructor(log: Log, reserved: Uint8Array | undefined) {
    const { active, standby } = log;
    this.#log = log;
    // A power cut in Mbed's writing of reserved data can leave the only copy in the area that is about to be erased.
    if (reserved !== undefined && readReserved(active) === undefined && hasRoomForReserved(active)) {
      writeReserved(active, reserved);
    }
    this.end = new LogEnd(standby, 0, 0);
    this.end.take(standby.logOffset);
    if (reserved !== undefined) writeReserved(standby, reserved);
  }

  /** Without this call, the next generation has no keys. */
  copyKeys(except: StoredRecord | undefined): void {
    const { active, index } = this.#log;
    const offsets = new Uint32Array(index.count).fill(LEFT_OUT);
    let position = 0;
    index.forEachOffset((offset) => {
      if (offset !== except?.offset) {
        const record = readRecord(active, offset);
        if (record === undefined || this.end.offset + record.size > active.size)
          throw corruptRecord(active, offset);
        offsets[position] = this.end.take(record.size);
        copyRecord(record, this.end.area, offsets[position]);
      }
      position++;
    });
    this.#offsets = offsets;
    this.#leftOut = except;
  }

  commit(): void {
    const log = this.#log;
    const version = nextVersion(log.version ?? 1);
    const master = prepareMaster(this.end.area, version);
    log.isInDoubt = true;
    master.commit();

    if (this.#offsets === undefined) log.index = new KeyIndex();
    else log.index.relocate(this.#offsets);
    if (this.#leftOut !== undefined) log.index.move(crc32(this.#leftOut.key), LEFT_OUT, NO_OFFSET);
    log.switchTo(this.end, version);
  }
}

/** Leaves the active area as the only one with a master record or reserved data. */
export function eraseStandbyHead(log: Log): void {
  log.standby.eraseHead();
  log.standby.medium.sync();
}

/** Mbed takes version 65,535 for newer than 0, so it must not find both. */
export function hideWrappedVersion(log: Log): void {
  if (log.version === 0) eraseStandbyHead(log);
}

export function collect(log: Log): void {
  const collection = new Collection(log, log.reservedData());
  collection.copyKeys(undefined);
  collection.commit();
  hideWrappedVersion(log);
}
