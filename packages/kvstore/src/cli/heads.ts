import { getUint16, getUint32, isFilledWith } from "../bytes.js";
import { MASTER_KEY } from "../keys.js";
import { MASTER_BODY_SIZE, RESERVED_SPACE } from "../tdb/area.js";
import { Field, HEADER_SIZE, MAGIC } from "../tdb/header.js";
import { isPaddedAsCopy } from "../tdb/master.js";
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

/** Whether the key has a header before it, as a true master record has under this program size. */
function hasMasterHeader(image: Image, key: number, programSize: number): boolean {
  const header = image.read(key - roundUp(HEADER_SIZE, programSize), roundUp(HEADER_SIZE, programSize));
  if (getUint32(header, Field.magic) !== MAGIC) return false;
  // What erased flash reads as is not yet known, but the padding after the value shows it.
  const [blank] = image.read(key + MASTER_BODY_SIZE, 1);
  return header.length === HEADER_SIZE || !isPaddedAsCopy(header.subarray(HEADER_SIZE), blank);
}

/** A copy of a master record that follows a value of blanks or zeros looks like a head, but seldom starts a sector. */
function preferWholeSectors(image: Image, heads: Head[], { address: start, eraseSize }: Given): Head[] {
  if (typeof eraseSize !== "number") return heads;
  const aligned = heads.filter(({ address }) =>
    [address, address - (start ?? image.start)].some((offset) => offset % eraseSize === 0),
  );
  return aligned.length > 0 ? aligned : heads;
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
      return hasMasterHeader(image, key, size) && couldStartArea(image, address);
    });
    if (programSizes.length === 0) continue;
    const address = startFor(programSizes[0]);
    // A copy in an area's log can lie where a larger program size would have that area's master record.
    if (address === heads.at(-1)?.address) continue;
    const version = getUint16(image.read(key, MASTER_BODY_SIZE), MASTER_KEY.length);
    heads.push({ address, version, programSizes });
  }
  return preferWholeSectors(image, heads, given);
}
