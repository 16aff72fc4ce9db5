// Exchanging the slots through a scratch area. A step never changes its own source, so after a power cut it is done again.
import { type Area, BLOCK_BYTES } from "./area.js";
import { invalid, UpdateError } from "./error.js";
import { isSame } from "./format.js";
import { type Journal, Phase } from "./journal.js";
import { Flag, type Slot } from "./slot.js";

export interface Areas {
  readonly primary: Slot;
  readonly secondary: Slot;
  readonly scratch: Area;
  readonly journal: Journal;
}

/** The end of the run that starts there. A run is exchanged at once: it is whole sectors of both slots, and as long as the scratch area allows. */
function runEnd({ primary, secondary, scratch }: Areas, start: number): number {
  let shared = start;
  for (let inPrimary = start, inSecondary = start; shared < primary.size; ) {
    if (inPrimary <= inSecondary) inPrimary = primary.sectorEnd(inPrimary);
    else inSecondary = secondary.sectorEnd(inSecondary);
    if (inPrimary - start > scratch.size) break;
    if (inPrimary === inSecondary) shared = inPrimary;
  }
  if (shared === start)
    throw invalid(`the scratch area has ${scratch.size} bytes, and cannot hold the slots' largest sector`);
  return shared;
}

/** Throws if the slots cannot be exchanged. */
export function checkRuns(areas: Areas): void {
  for (let start = 0; start < areas.primary.size; ) start = runEnd(areas, start);
}

/** It reads each block back, since a worn or protected SPI flash reports no error, and the next step erases the source. */
function copy(from: Area, fromStart: number, to: Area, toStart: number, length: number): void {
  for (let done = 0; done < length; done += BLOCK_BYTES) {
    const bytes = from.read(fromStart + done, Math.min(BLOCK_BYTES, length - done));
    to.program(toStart + done, bytes);
    if (!isSame(to.read(toStart + done, bytes.length), bytes))
      throw new UpdateError("DEVICE_ERROR", "the flash failed to keep what it was given");
  }
  to.sync();
}

/** Does the rest of the swap that the journal tells of. It leaves the secondary slot's trailer blank. */
export function finishSwap(areas: Areas): void {
  const { primary, secondary, scratch, journal } = areas;
  let step = 0;
  function once(action: () => void): void {
    if (step++ < journal.step) return;
    action();
    journal.step = step;
    journal.record(journal.phase);
  }

  for (let next = 0; next < primary.size; ) {
    const start = next;
    const end = runEnd(areas, start);
    const length = Math.max(Math.min(end, journal.swapBytes) - start, 0);
    next = end;
    if (length === 0 && end <= primary.capacity) continue;
    once(() => {
      scratch.erase(0, length);
      copy(secondary, start, scratch, 0, length);
    });
    once(() => {
      secondary.erase(start, end);
      copy(primary, start, secondary, start, length);
    });
    once(() => {
      primary.erase(start, end);
      copy(scratch, 0, primary, start, length);
      if (end === primary.size) writeTrailer(primary, journal.phase !== Phase.installing);
    });
  }
}

function writeTrailer(primary: Slot, isConfirmed: boolean): void {
  if (isConfirmed) primary.set(Flag.imageOk);
  primary.set(Flag.copyDone);
  primary.writeMagic();
}
