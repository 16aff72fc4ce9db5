import { hasCode } from "../error-code.js";
import { Area } from "./area.js";
import { strayAreas } from "./geometry.js";
import type { Layout } from "./layout.js";
import { isNewer, prepareMaster, readVersion } from "./master.js";
import { readReserved, writeReserved } from "./reserved.js";

/** How much of each area must be blank for the device to count as blank. */
const BLANK_CHECK_SIZE = 0x10_0000;

function isMasterUnused(area: Area): boolean {
  return area.isUnused(area.masterOffset, area.logOffset);
}

/** Whether the device holds nothing, or nothing but what `formatBlank` leaves when it is cut short. */
export function isUnformatted({ first, second }: Layout): boolean {
  const { medium, masterOffset, logOffset } = first;
  const rest = new Area(medium, second.start, medium.size - second.start);
  if (!rest.isUnused(0, masterOffset) || !rest.isUnused(logOffset, Math.min(rest.size, BLANK_CHECK_SIZE)))
    return false;

  const end = Math.min(second.start, BLANK_CHECK_SIZE);
  if (isMasterUnused(second)) return first.isUnused(0, masterOffset) && first.isUnused(logOffset, end);
  return first.isUnused(first.boundaryFrom(logOffset + first.headerSpace), end);
}

function tryWithoutErasing(area: Area, version: number): boolean {
  if (!isMasterUnused(area)) return false;
  try {
    prepareMaster(area, version).commit();
  } catch (error) {
    // Flash can look blank and yet not be, after a cut.
    if (hasCode(error, "WRITE_FAILED")) return false;
    throw error;
  }
  if (!area.medium.erasesToBlank) {
    const end = Math.min(area.boundaryFrom(area.logOffset + area.headerSpace), area.size);
    area.medium.programBlank(area.start + area.logOffset, end - area.logOffset);
  }
  return true;
}

/** Erases up to the place of the first record, and that too. */
function clearHead(area: Area, reserved: Uint8Array | undefined): void {
  area.erase(0, Math.min(area.logOffset + area.headerSpace, area.size));
  area.medium.sync();
  if (reserved !== undefined) writeReserved(area, reserved);
}

/**
 * An erase that is cut short can leave anything, and the device would then pass for someone else's. So nothing is
 * erased until both master records have been tried, and the second one stays as the sign that a format is under way.
 */
export function formatBlank({ first, second }: Layout): void {
  if (tryWithoutErasing(first, 1) || tryWithoutErasing(second, 2)) return;
  clearHead(first, undefined);
  prepareMaster(first, 1).commit();
}

/** Keeps reserved data that is intact, as Mbed does. */
export function formatByForce(layouts: readonly Layout[]): void {
  const { first, second } = layouts[0];
  const { medium } = first;
  const reserved = readReserved(first) ?? readReserved(second);
  // The older area goes first, or a power cut could leave it to pass for the store.
  const isFirstNewer =
    isNewer(readVersion(first) ?? 0, readVersion(second) ?? 0) && readVersion(second) !== undefined;
  for (const area of isFirstNewer ? [second, first] : [first, second]) clearHead(area, reserved);

  const others = strayAreas(medium, layouts);
  for (const layout of layouts) if (layout.second !== second) others.push(layout.second);
  for (const other of others) {
    const start = medium.boundaryUpTo(other.start);
    new Area(medium, start, medium.size - start).erase(0, other.start - start + other.logOffset);
  }
  prepareMaster(first, 1).commit();
}
