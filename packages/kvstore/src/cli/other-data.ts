import { isFilledWith } from "../bytes.js";
import { RESERVED_SPACE } from "../tdb/area.js";
import { encodeHeader, Field } from "../tdb/header.js";
import type { Candidate } from "./candidates.js";
import { SMALLEST_SECTOR } from "./heads.js";

/**
 * Whether something lies after the log of a first area that the store did not put there. What it may have put there
 * is a write that was cut short, old records, and a copy of the reserved data.
 */
export function holdsOtherData({ bytes, report, programSize, erasedValue = 0xff }: Candidate): boolean {
  const signs = [encodeHeader(0, 0, 0).subarray(0, Field.flags)];
  const reserved = bytes.subarray(0, RESERVED_SPACE);
  if (!isFilledWith(reserved, erasedValue)) signs.push(reserved);

  let runStart = report.usedBytes;
  for (let offset = runStart; runStart < bytes.length; offset += SMALLEST_SECTOR) {
    if (!isFilledWith(bytes.subarray(offset, offset + SMALLEST_SECTOR), erasedValue)) continue;
    const run = Buffer.from(bytes.subarray(runStart, offset));
    const followsLog = runStart <= report.usedBytes + programSize;
    if (run.length > 0 && !followsLog && signs.every((sign) => run.indexOf(sign) < 0)) return true;
    runStart = offset + SMALLEST_SECTOR;
  }
  return false;
}
