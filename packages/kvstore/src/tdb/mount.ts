// Finds the active area and reads its log. Nothing here writes.

import { decodeKey, MAXIMUM_KEY_SIZE } from "../keys.js";
import { type Area, RESERVED_SPACE } from "./area.js";
import { findDamage } from "./diagnosis.js";
import { isUnformatted } from "./format.js";
import { explainMissingArea, explainMissingMaster, explainStop, headVersion } from "./geometry.js";
import { Field } from "./header.js";
import type { Layout } from "./layout.js";
import { Log } from "./log.js";
import { areConsecutive, guessVersion, isNewer, nextVersion, readVersion, wasSuccessor } from "./master.js";
import { readIntactRecord } from "./record.js";
import { areBothReservedCopiesCorrupt } from "./reserved.js";

export interface Mount {
  /** Undefined if there is no store of this geometry. */
  readonly log?: Log;
  readonly wrongGeometry?: string;
}

function withCorruptMaster(active: Area, standby: Area, version: number): Log {
  const log = new Log(active, standby, version);
  const size = active.logOffset - active.masterOffset;
  log.damage.push({ kind: "master", address: active.start + active.masterOffset, size, key: undefined });
  return log;
}

/** For a store in which only one master record is intact. */
function fromOneMaster(intact: Area, other: Area, version: number): Log {
  if (wasSuccessor(other, version)) return withCorruptMaster(other, intact, nextVersion(version));
  return new Log(intact, other, version);
}

/** With no record after it, a spoiled master record is more likely what a format left, and there is nothing to lose. */
function guessUsedVersion(area: Area): number | undefined {
  return readIntactRecord(area, area.logOffset) === undefined ? undefined : guessVersion(area);
}

/** The version is a guess, but its parity must be right: Mbed counts on the first area having the odd ones. */
function fromNoMaster({ first, second }: Layout): Log | undefined {
  const firstVersion = guessUsedVersion(first);
  const secondVersion = guessUsedVersion(second);
  if (secondVersion !== undefined && (firstVersion === undefined || isNewer(secondVersion, firstVersion))) {
    return withCorruptMaster(second, first, secondVersion & ~1);
  }
  return firstVersion === undefined ? undefined : withCorruptMaster(first, second, firstVersion | 1);
}

/** The second area of Mbed OS 5 counts only while it is the active one. After that the store takes the newer layout. */
function fromLegacyArea({ first, second }: Layout, firstVersion: number | undefined): Log | undefined {
  const version = headVersion(second);
  if (version === undefined) return undefined;
  if (firstVersion === undefined) return fromOneMaster(second, first, version);
  const isActive = areConsecutive(version, firstVersion) && isNewer(version, firstVersion);
  return isActive ? new Log(second, first, version) : undefined;
}

function apparentKey(area: Area, offset: number, end: number): string | undefined {
  const size = area.read(offset + Field.keySize, 1)[0];
  const start = offset + area.headerSpace;
  if (size === 0 || size > MAXIMUM_KEY_SIZE || start + size > end) return undefined;
  return decodeKey(area.read(start, size));
}

function readLog(log: Log): Mount {
  const area = log.active;
  let isFirstStop = true;
  for (let count = 0; ; ) {
    const offset = log.usedBytes;
    const record = readIntactRecord(area, offset);
    if (record !== undefined) {
      log.replay(record);
      log.usedBytes += record.size;
      count++;
      continue;
    }
    const wrongGeometry = isFirstStop ? explainStop(area, offset, count) : undefined;
    if (wrongGeometry !== undefined) return { wrongGeometry };
    isFirstStop = false;

    const span = findDamage(area, offset);
    if (span === undefined) break;
    const key = apparentKey(area, offset, span.end);
    log.damage.push({ kind: "record", address: area.start + offset, size: span.end - offset, key });
    log.usedBytes = span.end;
    if (!span.resumes) break;
  }
  if (areBothReservedCopiesCorrupt(area, log.standby)) {
    log.damage.push({ kind: "reserved", address: area.start, size: RESERVED_SPACE, key: undefined });
  }
  return { log };
}

/** With sectors of mixed sizes, Mbed OS 5 can have the larger areas, and a log that needs them. */
function needsLegacyLayout(layouts: readonly Layout[]): boolean {
  const area = layouts[0].first;
  if (layouts.length === 1 || layouts[1].first.size <= area.size) return false;
  let offset = area.logOffset;
  for (
    let record = readIntactRecord(area, offset);
    record !== undefined;
    record = readIntactRecord(area, offset)
  ) {
    offset += record.size;
  }
  return readIntactRecord(layouts[1].first, offset) !== undefined;
}

function mountWithoutMaster(layouts: readonly Layout[]): Mount {
  const { first, second } = layouts[0];
  const wrongGeometry = explainMissingMaster(first.medium, layouts);
  if (wrongGeometry !== undefined) return { wrongGeometry };
  if (isUnformatted(layouts[0])) return { log: new Log(first, second, undefined) };
  for (const layout of layouts) {
    const log = fromNoMaster(layout);
    if (log !== undefined) return readLog(log);
  }
  return {};
}

export function mount(layouts: readonly Layout[]): Mount {
  const { first, second } = layouts[0];
  first.medium.forgetReads();
  const firstVersion = readVersion(first);
  const secondVersion = readVersion(second);
  if (secondVersion !== undefined) {
    if (firstVersion === undefined) return readLog(fromOneMaster(second, first, secondVersion));
    if (isNewer(firstVersion, secondVersion)) return readLog(new Log(first, second, firstVersion));
    return readLog(new Log(second, first, secondVersion));
  }

  const legacy = layouts.length > 1 ? fromLegacyArea(layouts[1], firstVersion) : undefined;
  if (legacy !== undefined) return readLog(legacy);
  if (firstVersion === undefined) return mountWithoutMaster(layouts);

  const layout = needsLegacyLayout(layouts) ? layouts[1] : layouts[0];
  const mounted = readLog(fromOneMaster(layout.first, layout.second, firstVersion));
  if (mounted.log?.active !== layout.first) return mounted;
  const wrongGeometry = explainMissingArea(layouts, firstVersion, mounted.log.usedBytes);
  return wrongGeometry === undefined ? mounted : { wrongGeometry };
}
