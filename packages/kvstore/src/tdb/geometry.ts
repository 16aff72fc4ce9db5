// An image does not record its geometry, and under a wrong one it would look empty, torn or out of date. These
// functions look for signs of that, and return the reason to refuse it.

import { getUint32 } from "../bytes.js";
import { Area } from "./area.js";
import { Field, HEADER_SIZE, MAGIC } from "./header.js";
import type { Layout } from "./layout.js";
import { areConsecutive, isPaddedAsCopy, readVersion } from "./master.js";
import type { Medium } from "./medium.js";
import { readIntactRecord } from "./record.js";
import { readReserved } from "./reserved.js";

const LARGEST_PROGRAM_SIZE = 4096;
/** Up to this program size the master record has the same place and bytes, and only the padding of records differs. */
const LARGEST_LOOKALIKE = 8;
/** Keeps a mount quick on a device with very many sectors. */
const MOST_SECTORS_PROBED = 1024;

/** The version of an area, if it begins as one. A copy of a master record within a log does not. */
export function headVersion(area: Area): number | undefined {
  if (!area.hasRoomForRecord(area.masterOffset)) return undefined;
  if (getUint32(area.read(area.masterOffset, 4), Field.magic) !== MAGIC) return undefined;
  return area.isUnused(0, HEADER_SIZE) || readReserved(area) !== undefined ? readVersion(area) : undefined;
}

/** A collection that is cut short leaves its master record blank, and a copy after that looks like an area's start. */
function startsWithCopy(area: Area): boolean {
  if (area.headerSpace === HEADER_SIZE) return false;
  return isPaddedAsCopy(area.read(area.masterOffset + HEADER_SIZE, 2), area.medium.blank);
}

/** Areas that start where no layout of this geometry has one. */
export function strayAreas(medium: Medium, layouts: readonly Layout[], from = 1): Area[] {
  const areas: Area[] = [];
  const probe = (start: number): void => {
    if (start < from || layouts.some((layout) => layout.second.start === start)) return;
    const area = new Area(medium, start, medium.size - start);
    if (headVersion(area) !== undefined && !startsWithCopy(area)) areas.push(area);
  };
  let start = medium.boundaryFrom(from);
  for (let count = 0; count < MOST_SECTORS_PROBED && start < medium.size; count++) {
    probe(start);
    start = medium.boundaryFrom(start + 1);
  }
  probe(medium.size >>> 1);
  return areas;
}

function wrongProgramSize(area: Area, programSize: number): string {
  return `the store was written with a program size of ${programSize}, not ${area.programSize}`;
}

function wrongSplit(stray: Area, layout: Layout): string {
  const places = `starts at ${stray.start}, not ${layout.second.start}`;
  return `the store's second area ${places}, so the device's size or its sector size is wrong`;
}

/** For a device on which no master record was found. */
export function explainMissingMaster(medium: Medium, layouts: readonly Layout[]): string | undefined {
  for (const { first, second } of layouts) {
    for (const area of [first, second]) {
      for (let programSize = LARGEST_LOOKALIKE; programSize <= LARGEST_PROGRAM_SIZE; programSize *= 2) {
        if (readVersion(new Area(medium, area.start, area.size, programSize)) === undefined) continue;
        const lookalikes =
          programSize === LARGEST_LOOKALIKE ? `${LARGEST_LOOKALIKE} or less` : `${programSize}`;
        return `the store was written with a program size of ${lookalikes}, not ${area.programSize}`;
      }
    }
  }
  const strays = strayAreas(medium, layouts);
  return strays.length > 0 ? wrongSplit(strays[0], layouts[0]) : undefined;
}

/** For a store whose second area has no master record: it may be elsewhere, and newer. */
export function explainMissingArea(
  layouts: readonly Layout[],
  version: number,
  logEnd: number,
): string | undefined {
  for (const stray of strayAreas(layouts[0].first.medium, layouts, logEnd)) {
    if (areConsecutive(readVersion(stray) ?? version, version)) return wrongSplit(stray, layouts[0]);
  }
  return undefined;
}

function countRecords(area: Area): number {
  let count = 0;
  for (let record = readIntactRecord(area, area.logOffset); record !== undefined; count++) {
    record = readIntactRecord(area, record.offset + record.size);
  }
  return count;
}

/** For a log that stops at the offset after so many records. */
export function explainStop(area: Area, offset: number, recordCount: number): string | undefined {
  const unbounded = new Area(area.medium, area.start, area.medium.size - area.start);
  if (unbounded.isBlank(offset, Math.min(offset + HEADER_SIZE, unbounded.size))) return undefined;
  if (readIntactRecord(unbounded, offset) !== undefined) {
    return `the log runs past the end of its area of ${area.size} bytes, so the device's size or its sector size is wrong`;
  }
  if (area.programSize > LARGEST_LOOKALIKE) return undefined;
  let best = area.programSize;
  let bestCount = recordCount;
  for (let programSize = LARGEST_LOOKALIKE; programSize >= 1; programSize >>>= 1) {
    if (programSize === area.programSize) continue;
    const count = countRecords(new Area(area.medium, area.start, area.size, programSize));
    if (count > bestCount) {
      best = programSize;
      bestCount = count;
    }
  }
  return best === area.programSize ? undefined : wrongProgramSize(area, best);
}
