// Looks behind the blank header at which a log ends. docs/kvstore-power-loss.md says why a find is not called damage.

import { decodeKey } from "../keys.js";
import type { Area } from "./area.js";
import { HEADER_SIZE } from "./header.js";
import { readIntactRecord } from "./record.js";
import type { StrandedRecord } from "./report.js";

/** A write first erases the next header's place too, so older generations lie beyond a sector that ends blank. */
function endOfWritten(area: Area, offset: number): number {
  let end = area.sectorEnd(offset + area.headerSpace - 1);
  while (end < area.size && !area.isBlank(end - area.headerSpace, end)) end = area.sectorEnd(end);
  return end;
}

export function findStrandedRecord(area: Area, logEnd: number): StrandedRecord | undefined {
  if (!area.hasRoomForRecord(logEnd) || !area.isBlank(logEnd, logEnd + HEADER_SIZE)) return undefined;
  const end = endOfWritten(area, logEnd);
  if (area.isBlank(logEnd, end)) return undefined;
  for (let offset = logEnd + area.recordSize(1); offset < end; offset += area.programSize) {
    const record = readIntactRecord(area, offset);
    if (record !== undefined) return { address: area.start + offset, key: decodeKey(record.key) };
  }
  return undefined;
}
