import { getUint16, getUint32, setUint16, setUint32 } from "../bytes.js";
import { crc32 } from "../crc.js";

export const HEADER_SIZE = 24;
export const MAGIC = 0x5468_6683;
/** The header's size and revision, which share a word. */
export const SIZE_AND_REVISION = HEADER_SIZE | (1 << 16);
export const DELETION_FLAG = 0x8000_0000;

/** Where each word of a header lies. The upper half of `keySize` is spare. */
export const Field = { magic: 0, sizeAndRevision: 4, flags: 8, keySize: 12, valueSize: 16, crc: 20 } as const;

export interface Header {
  readonly flags: number;
  readonly keySize: number;
  readonly valueSize: number;
  readonly crc: number;
}

export function decodeHeader(bytes: Uint8Array): Header {
  return {
    flags: getUint32(bytes, Field.flags),
    keySize: getUint16(bytes, Field.keySize),
    valueSize: getUint32(bytes, Field.valueSize),
    crc: getUint32(bytes, Field.crc),
  };
}

/** Leaves the CRC zero. */
export function encodeHeader(flags: number, keySize: number, valueSize: number): Uint8Array {
  const bytes = new Uint8Array(HEADER_SIZE);
  setUint32(bytes, Field.magic, MAGIC);
  setUint32(bytes, Field.sizeAndRevision, SIZE_AND_REVISION);
  setUint32(bytes, Field.flags, flags);
  setUint16(bytes, Field.keySize, keySize);
  setUint32(bytes, Field.valueSize, valueSize);
  return bytes;
}

/** The start of a record's CRC, which goes on over its key and its value. */
export function headerCrc(bytes: Uint8Array): number {
  return crc32(bytes.subarray(0, Field.crc));
}
