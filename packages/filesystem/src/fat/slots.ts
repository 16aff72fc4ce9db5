// A directory is an array of 32-byte slots. An entry is a short slot, after those of its long name, last part first.

import { getUint16, setUint16, setUint32 } from "../bytes.js";
import { SLOT_SIZE } from "./layout.js";
import { checksum, MAX_NAME_LENGTH } from "./names.js";

export const Slot = {
  attributes: 11,
  caseFlags: 12,
  checksum: 13,
  createdTime: 14,
  accessedDate: 18,
  clusterHigh: 20,
  modifiedTime: 22,
  clusterLow: 26,
  size: 28,
} as const;

export const Attribute = { label: 0x08, longName: 0x0f, directory: 0x10, archive: 0x20 } as const;

/** Values of a slot's first byte. */
export const END = 0;
export const DELETED = 0xe5;

export const UNITS_PER_SLOT = 13;
const UNIT_OFFSETS = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];
const LAST_PART = 0x40;

/** The local time. A `Date` is one. */
export interface LocalTime {
  getFullYear(): number;
  getMonth(): number;
  getDate(): number;
  getHours(): number;
  getMinutes(): number;
  getSeconds(): number;
}

/** The time in the low half, and the date in the high. What FAT cannot hold becomes the start of 1980. */
export function encodeTime(now: LocalTime | undefined): number {
  const year = (now?.getFullYear() ?? 0) - 1980;
  if (now === undefined || !(year >= 0 && year < 128)) return (1 << 21) | (1 << 16);
  const date = (year << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  return (date << 16) | (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >>> 1);
}

export function setModified(slot: Uint8Array, time: number): void {
  setUint32(slot, Slot.modifiedTime, time);
  setUint16(slot, Slot.accessedDate, time >>> 16);
}

export function setCluster(slot: Uint8Array, cluster: number): void {
  setUint16(slot, Slot.clusterLow, cluster);
  setUint16(slot, Slot.clusterHigh, cluster >>> 16);
}

/** A short slot that still lacks its name. */
export function newSlot(attributes: number, cluster: number, time: number): Uint8Array {
  const slot = new Uint8Array(SLOT_SIZE);
  slot[Slot.attributes] = attributes;
  setUint32(slot, Slot.createdTime, time);
  setModified(slot, time);
  setCluster(slot, cluster);
  return slot;
}

export function isLongSlot(slot: Uint8Array): boolean {
  return (slot[Slot.attributes] & 0x3f) === Attribute.longName;
}

/** `part` counts from 1. */
export function longSlot(name: string, part: number, short: Uint8Array): Uint8Array {
  const slot = new Uint8Array(SLOT_SIZE);
  slot[0] = part * UNITS_PER_SLOT >= name.length ? part | LAST_PART : part;
  slot[Slot.attributes] = Attribute.longName;
  slot[Slot.checksum] = checksum(short);
  for (let index = 0; index < UNITS_PER_SLOT; index++) {
    const at = (part - 1) * UNITS_PER_SLOT + index;
    const filler = at === name.length ? 0 : 0xffff;
    setUint16(slot, UNIT_OFFSETS[index], at < name.length ? name.charCodeAt(at) : filler);
  }
  return slot;
}

/** Gathers a long name. One that is incomplete, or has outlived its short slot, is ignored. */
export class LongName {
  slotCount = 0;
  #text = "";
  /** The part that was added last, or 0. */
  #part = 0;
  #checksum = 0;

  add(slot: Uint8Array): void {
    const part = slot[0] & ~LAST_PART;
    if (slot[0] & LAST_PART) {
      this.slotCount = part;
      this.#text = "";
      this.#checksum = slot[Slot.checksum];
    } else if (part !== this.#part - 1 || slot[Slot.checksum] !== this.#checksum) {
      this.reset();
      return;
    }
    let text = "";
    for (const offset of UNIT_OFFSETS) {
      const unit = getUint16(slot, offset);
      if (unit === 0) break;
      text += String.fromCharCode(unit);
    }
    this.#text = text + this.#text;
    this.#part = part;
  }

  reset(): void {
    this.#part = 0;
  }

  textFor(short: Uint8Array): string | undefined {
    const isWhole = this.#part === 1 && this.#text !== "" && this.#text.length <= MAX_NAME_LENGTH;
    return isWhole && this.#checksum === checksum(short) ? this.#text : undefined;
  }
}
