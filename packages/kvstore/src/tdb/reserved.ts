import { getUint16, getUint32, setUint16, setUint32 } from "../bytes.js";
import { crc32 } from "../crc.js";
import { type Area, RESERVED_SPACE } from "./area.js";
import { programPadded } from "./record-writer.js";

export const MAXIMUM_RESERVED_SIZE = 64;
const TRAILER_SIZE = RESERVED_SPACE - MAXIMUM_RESERVED_SIZE;
const Trailer = { size: 0, dataSize: 2, crc: 4 } as const;

/** Returns undefined unless the area has an intact copy. */
export function readReserved(area: Area): Uint8Array | undefined {
  const trailer = area.read(MAXIMUM_RESERVED_SIZE, TRAILER_SIZE);
  const size = getUint16(trailer, Trailer.dataSize);
  if (getUint16(trailer, Trailer.size) !== TRAILER_SIZE || size > MAXIMUM_RESERVED_SIZE) return undefined;
  const data = area.read(0, size);
  return crc32(data) === getUint32(trailer, Trailer.crc) ? data : undefined;
}

/** The second copy is begun only once the first is whole, so a power cut cannot spoil both. */
export function areBothReservedCopiesCorrupt(first: Area, second: Area): boolean {
  for (const area of [first, second]) {
    if (getUint16(area.read(MAXIMUM_RESERVED_SIZE, 2), Trailer.size) !== TRAILER_SIZE) return false;
  }
  return readReserved(first) === undefined && readReserved(second) === undefined;
}

export function hasRoomForReserved(area: Area): boolean {
  return area.isBlank(0, area.masterOffset);
}

export function writeReserved(area: Area, data: Uint8Array): void {
  const bytes = new Uint8Array(RESERVED_SPACE).fill(area.medium.blank);
  bytes.set(data);
  const trailer = bytes.subarray(MAXIMUM_RESERVED_SIZE);
  setUint16(trailer, Trailer.size, TRAILER_SIZE);
  setUint16(trailer, Trailer.dataSize, data.length);
  setUint32(trailer, Trailer.crc, crc32(data));
  programPadded(area, 0, bytes);
  area.medium.sync();
  if (!area.holds(0, bytes)) area.failReadBack(0);
}
