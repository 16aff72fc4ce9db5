import { Tnf } from "./record.js";

// The first byte of a record: NDEF 1.0, section 3.2.
export const MESSAGE_BEGIN = 0x80;
export const MESSAGE_END = 0x40;
export const CHUNK_FOLLOWS = 0x20;
export const SHORT_RECORD = 0x10;
export const HAS_ID = 0x08;
export const TNF_MASK = 0x07;

/** The TNF of every chunk but the first. */
export const TNF_UNCHANGED = 6;

/** Says which rule of NDEF 1.0, section 3.3, a record breaks, if any. */
export function brokenRule(
  tnf: number,
  typeLength: number,
  idLength: number,
  payloadLength: number,
): string | undefined {
  if ((tnf & TNF_MASK) !== tnf || tnf > Tnf.unknown) return `a record cannot have TNF ${tnf}`;
  if (tnf === Tnf.empty) {
    return typeLength + idLength + payloadLength > 0 ? "TNF 0 allows no type, ID or payload" : undefined;
  }
  if (tnf === Tnf.unknown) return typeLength > 0 ? "TNF 5 allows no type" : undefined;
  return typeLength === 0 ? `TNF ${tnf} needs a type` : undefined;
}
