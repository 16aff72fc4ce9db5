import { getUint16, getUint32, isFilledWith } from "../bytes.js";
import { MASTER_KEY } from "../keys.js";
import { MASTER_BODY_SIZE, RESERVED_SPACE } from "../tdb/area.js";
import { Field, HEADER_SIZE, MAGIC } from "../tdb/header.js";
import { roundUp } from "../tdb/medium.js";
import { MAXIMUM_RESERVED_SIZE } from "../tdb/reserved.js";
import type { Image } from "./image.js";
import type { Given } from "./options.js";

/** The start of an area, found by its master record. Whether that is intact is for the store to judge. */
export interface Head {
  readonly address: number;
  readonly version: number;
  /** Those that put the master record where it is. */
  readonly programSizes: readonly number[];
}

export const PROGRAM_SIZES = Array.from({ length: 13 }, (_, power) => 2 ** power);
export const SMALLEST_SECTOR = 128;

/** Whether the place for reserved data is blank or in use. It is neither within a log, nor in firmware. */
export function couldStartArea(image: Image, address: number): boolean {
  const bytes = image.read(address, RESERVED_SPACE);
  if (isFilledWith(bytes, 0xff) || isFilledWith(bytes, 0)) return true;
  const trailer = MAXIMUM_RESERVED_SIZE;
  return getUint16(bytes, trailer) === RESERVED_SPACE - trailer && getUint16(bytes, trailer + 2) <= trailer;
}

function* addressesOfMasterKey(image: Image): Generator<number> {
  for (const { address, bytes } of image.blocks) {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = buffer.indexOf(MASTER_KEY); at >= 0; at = buffer.indexOf(MASTER_KEY, at + 1))
      yield address + at;
  }
}

function couldStartSector(image: Image, address: number, { address: start, eraseSize }: Given): boolean {
  const unit = typeof eraseSize === "object" ? eraseSize[0] : (eraseSize ?? SMALLEST_SECTOR);
  const offsets = [address, address - (start ?? image.start)];
  return offsets.some((offset) => offset % SMALLEST_SECTOR === 0 || offset % unit === 0);
}

/** In order of address. */
export function findHeads(image: Image, given: Given): Head[] {
  const sizes = given.programSize === undefined ? PROGRAM_SIZES : [...PROGRAM_SIZES, given.programSize];
  const heads: Head[] = [];
  for (const key of addressesOfMasterKey(image)) {
    const startFor = (size: number): number =>
      key - roundUp(HEADER_SIZE, size) - roundUp(RESERVED_SPACE, size);
    const programSizes = sizes.filter((size) => {
      const address = startFor(size);
      if (address < 0 || !couldStartSector(image, address, given)) return false;
      const header = image.read(key - roundUp(HEADER_SIZE, size), HEADER_SIZE);
      return getUint32(header, Field.magic) === MAGIC && couldStartArea(image, address);
    });
    if (programSizes.length === 0) continue;
    const version = getUint16(image.read(key, MASTER_BODY_SIZE), MASTER_KEY.length);
    heads.push({ address: startFor(programSizes[0]), version, programSizes });
  }
  return heads;
}
