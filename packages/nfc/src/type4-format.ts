// The NFC Forum's Type 4 tag: an application with a capability container and an NDEF file.

export const NDEF_AID: readonly number[] = [0xd2, 0x76, 0x00, 0x00, 0x85, 0x01, 0x01];
export const CONTAINER_FILE = 0xe103;
export const CONTAINER_LENGTH = 15;
/** The NDEF file starts with the length of the message. */
export const LENGTH_SIZE = 2;
/** READ BINARY and UPDATE BINARY have 15 bits for the offset. */
export const MAX_FILE_SIZE = 0x7fff;

/** Offsets in the capability container. */
export const Container = {
  version: 2,
  maxRead: 3,
  maxWrite: 5,
  fileTag: 7,
  fileId: 9,
  fileSize: 11,
  readAccess: 13,
  writeAccess: 14,
} as const;

export const NDEF_FILE_TAG = 0x04;
/** P2 of SELECT for a file. Version 1 knows only 0. */
export const NO_REPLY_DATA = 0x0c;
export const GRANTED = 0x00;
export const DENIED = 0xff;

export function bytesOfWord(word: number): number[] {
  return [word >> 8, word & 0xff];
}
