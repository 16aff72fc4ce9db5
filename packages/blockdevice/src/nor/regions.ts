// The Sector Map Parameter Table of JESD216.
import { BlockDeviceError, hex } from "../error.js";
import { bits, type EraseType, malformed, type Parameters, type ReadWord } from "./sfdp.js";

/** A stretch of the chip in which the same erase types work. */
export interface Region {
  readonly start: number;
  readonly end: number;
  /** From the smallest up. */
  readonly eraseTypes: EraseType[];
  /** Less than the smallest erase where small sectors overlay a part of a block, and this is the rest of it. */
  readonly sectorSize: number;
}

/** Sends a command that tells how the chip is configured, and gives the byte that comes back. */
export type Detect = (opcode: number, addressBytes: number, address: number, dummyCycles: number) => number;

const IS_LAST = 1;
const IS_MAP = 2;
/** In place of a count: whatever the chip is set to. After a reset that is 8. */
const CURRENT_LATENCY = 15;

function regionOf(start: number, size: number, eraseTypes: EraseType[]): Region {
  if (eraseTypes.length === 0) throw malformed(`no erase type for the region at ${hex(start)}`);
  const smallest = eraseTypes[0].size;
  const isWholeSectors = start % smallest === 0 && size % smallest === 0;
  if (!isWholeSectors && (start % smallest) + size > smallest) {
    throw malformed(`the region at ${hex(start)} is not made of ${smallest}-byte sectors`);
  }
  return { start, end: start + size, eraseTypes, sectorSize: Math.min(smallest, size) };
}

function readMap(chip: Parameters, read: ReadWord, address: number, count: number): Region[] {
  const regions: Region[] = [];
  let start = 0;
  for (let index = 0; index < count; index++) {
    const word = read(address + index * 4);
    const size = (bits(word, 8, 24) + 1) * 256;
    const eraseTypes = chip.eraseTypes.filter((type) => (word & type.bit) !== 0);
    regions.push(regionOf(start, size, eraseTypes));
    start += size;
  }
  if (start !== chip.size) throw malformed(`regions of ${start} bytes in all, on a chip of ${chip.size}`);
  return regions;
}

export function findRegions(chip: Parameters, read: ReadWord, detect: Detect): Region[] {
  const table = chip.sectorMap;
  if (table === undefined) return [regionOf(0, chip.size, chip.eraseTypes)];
  const end = table.address + table.length * 4;
  const addressLengths = [0, 3, 4, chip.fourByteMode === "always" ? 4 : 3];

  let at = table.address;
  let configuration = 0;
  for (; at + 8 <= end && (read(at) & IS_MAP) === 0; at += 8) {
    const command = read(at);
    const latency = bits(command, 16, 4);
    const dummyCycles = latency === CURRENT_LATENCY ? 8 : latency;
    const answer = detect(
      bits(command, 8, 8),
      addressLengths[bits(command, 22, 2)],
      read(at + 4),
      dummyCycles,
    );
    configuration = (configuration << 1) | (answer & bits(command, 24, 8) ? 1 : 0);
  }
  while (at < end) {
    const header = read(at);
    const count = bits(header, 16, 8) + 1;
    const next = at + 4 + count * 4;
    if (next > end) throw malformed("a sector map that runs past its table");
    if (bits(header, 8, 8) === configuration) return readMap(chip, read, at + 4, count);
    at = header & IS_LAST ? end : next;
  }
  throw new BlockDeviceError(
    "UNSUPPORTED",
    `the flash has no sector map for its configuration, ${configuration}`,
  );
}
