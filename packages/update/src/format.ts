// MCUboot's image: a header, the program, the TLVs that the signature covers, and then those that hold it.
import { getUint16, getUint32 } from "@solder-os/kvstore-port";

export const IMAGE_MAGIC = 0x96f3b83d;
export const HEADER_BYTES = 32;

/** The offsets of the header's fields. */
export const Header = {
  magic: 0,
  size: 8,
  protectedSize: 10,
  programSize: 12,
  flags: 16,
  version: 20,
} as const;

export const PROTECTED_MAGIC = 0x6908;
export const UNPROTECTED_MAGIC = 0x6907;
/** A TLV starts with its type and length, and a list of them with its magic and length. */
export const TLV_HEAD_BYTES = 4;
/** No TLV that we read is longer. Others are passed over. */
export const LONGEST_VALUE = 128;

/** `board` and `layout` are ours, from the range that MCUboot leaves to vendors. */
export const Tlv = {
  keyHash: 0x01,
  sha256: 0x10,
  signature: 0x22,
  securityCounter: 0x50,
  board: 0xa0,
  layout: 0xa1,
} as const;

export const VERSION_BYTES = 8;

/** Such as "1.2.3", or "1.2.3+4" with a build number. */
export function versionAt(bytes: Uint8Array, at: number): string {
  const build = getUint32(bytes, at + 4);
  return `${bytes[at]}.${bytes[at + 1]}.${getUint16(bytes, at + 2)}${build === 0 ? "" : `+${build}`}`;
}

export function isSame(a: Uint8Array, b: Uint8Array): boolean {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index === a.length && index === b.length;
}
