// A tag is 32 bits: one that is clear if it is valid, 11 of type, 10 of id and 10 of size.

export const Type = {
  file: 0x001,
  directory: 0x002,
  superblock: 0x0ff,
  pairStruct: 0x200,
  inlineStruct: 0x201,
  listStruct: 0x202,
  create: 0x401,
  delete: 0x4ff,
  crc: 0x500,
  forwardCrc: 0x5ff,
  softTail: 0x600,
  hardTail: 0x601,
  moveState: 0x7ff,
} as const;

/** The top three bits of a type. */
export const Family = { name: 0, struct: 2, attribute: 3, tail: 6 } as const;

export const TAG_SIZE = 4;
export const NO_ID = 0x3ff;
export const MAX_DATA_SIZE = 0x3fe;
const DELETED = 0x3ff;

export function makeTag(type: number, id: number, size: number): number {
  return (type << 20) | (id << 10) | size;
}

export function typeOf(tag: number): number {
  return (tag >>> 20) & 0x7ff;
}

export function idOf(tag: number): number {
  return (tag >>> 10) & 0x3ff;
}

export function isDeleted(tag: number): boolean {
  return (tag & 0x3ff) === DELETED;
}

export function sizeOf(tag: number): number {
  return isDeleted(tag) ? 0 : tag & 0x3ff;
}

export function endsCommit(tag: number): boolean {
  return (typeOf(tag) & 0x780) === Type.crc;
}

/** What the next tag is XORed with. The lowest bit of a CRC tag's type flips the next valid bit. */
export function maskAfter(tag: number): number {
  return endsCommit(tag) ? tag ^ (typeOf(tag) << 31) : tag;
}

// Half a byte a step, because a table for whole bytes would take 1 KiB of a chip's RAM.
const CRC_TABLE = new Int32Array(16);
for (let nibble = 0; nibble < CRC_TABLE.length; nibble++) {
  let remainder = nibble;
  for (let bit = 0; bit < 4; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb8_8320 : 0);
  CRC_TABLE[nibble] = remainder;
}

export const CRC_START = -1;

export function updateCrc(crc: number, byte: number): number {
  const half = (crc >>> 4) ^ CRC_TABLE[(crc ^ byte) & 15];
  return (half >>> 4) ^ CRC_TABLE[(half ^ (byte >>> 4)) & 15];
}
