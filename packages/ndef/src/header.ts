import type { NdefRecord } from "./record.js";

// The first byte of a record: NDEF 1.0, section 3.2.
export const MESSAGE_BEGIN = 0x80;
export const MESSAGE_END = 0x40;
export const CHUNK_FOLLOWS = 0x20;
export const SHORT_RECORD = 0x10;
export const HAS_ID = 0x08;
export const TNF_MASK = 0x07;

const TNF_EMPTY = 0;
const TNF_UNKNOWN = 5;
/** The TNF of every chunk but the first. */
export const TNF_UNCHANGED = 6;

/** The rules of NDEF 1.0, section 3.3, for a whole record. */
export function isAllowed({ tnf, type, id, payload }: NdefRecord): boolean {
  if (tnf === TNF_EMPTY) return type.length + id.length + payload.length === 0;
  if (type.length > 255 || id.length > 255) return false;
  return type.length === 0 ? tnf === TNF_UNKNOWN : tnf > TNF_EMPTY && tnf < TNF_UNKNOWN;
}

export function describeLengths({ tnf, type, id, payload }: NdefRecord): string {
  return `TNF ${tnf} cannot have a type, ID and payload of ${type.length}, ${id.length} and ${payload.length} bytes`;
}
