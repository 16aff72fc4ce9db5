// How the bxCAN's registers hold identifiers and bit rates.

import { CAN_BTR, CAN_TI0R } from "../can-dac-registers.js";
import { field } from "../fields.js";

export const MAILBOXES = 3;
export const MAILBOX_STRIDE = 0x10;
/** Those that the first controller has on every chip. */
export const FILTER_BANKS = 14;
export const FILTER_STRIDE = 8;

/** With more quanta in a bit, the part before the sample point would not fit its field. */
const QUANTA = { most: 19, fewest: 8 } as const;
const LARGEST_PRESCALER = 1024;
const ID_SHIFT = { standard: 21, extended: 3 } as const;

/** As a mailbox and a filter of 32 bits have it. */
export function encodeId(id: number, isExtended: boolean): number {
  return isExtended ? (id << ID_SHIFT.extended) | CAN_TI0R.IDE : id << ID_SHIFT.standard;
}

export function decodeId(word: number): number {
  return word >>> ((word & CAN_TI0R.IDE) === 0 ? ID_SHIFT.standard : ID_SHIFT.extended);
}

/** BTR, with the sample point between 83% and 91% of the bit. Returns -1 if the rate cannot be made exactly. */
export function bitTiming(clockHz: number, bitRate: number): number {
  if (clockHz % bitRate !== 0) return -1;
  const cycles = (clockHz / bitRate) | 0;
  for (let quanta: number = QUANTA.most; quanta >= QUANTA.fewest; quanta--) {
    const prescaler = (cycles / quanta) | 0;
    if (cycles % quanta !== 0 || prescaler > LARGEST_PRESCALER) continue;
    const after = quanta >= 12 ? 2 : 1;
    const segments = field(CAN_BTR.TS1, quanta - after - 2) | field(CAN_BTR.TS2, after - 1);
    return segments | field(CAN_BTR.SJW, after - 1) | (prescaler - 1);
  }
  return -1;
}
