// Tells why the log stops at a place that holds no intact record. docs/kvstore-power-loss.md gives the reasoning.

import { equalBytes, getUint32, isFilledWith } from "../bytes.js";
import { Flag } from "../flags.js";
import { MAXIMUM_KEY_SIZE } from "../keys.js";
import type { Area } from "./area.js";
import {
  DELETION_FLAG,
  decodeHeader,
  encodeHeader,
  Field,
  HEADER_SIZE,
  headerCrc,
  MAGIC,
  SIZE_AND_REVISION,
} from "./header.js";
import { fitsArea, readIntactRecord } from "./record.js";

const KNOWN_FLAGS = Flag.writeOnce | Flag.confidential | Flag.replayProtected | DELETION_FLAG;
/** A header whose hundred fixed bits are all in place was cut at the very end, if at all, and lacks few others. */
const MOST_MISSING_BITS = 3;

export interface DamagedSpan {
  readonly end: number;
  /** Whether the log goes on at `end`. */
  readonly resumes: boolean;
}

/** Whether a word lies on the way between blank and its intended value, as programming or erasing leaves it. */
export function couldBeCutShort(actual: number, intended: number, blank: number): boolean {
  const blankWord = Math.imul(blank, 0x0101_0101);
  return ((actual ^ blankWord) & (actual ^ intended)) === 0;
}

/** The part of a header's place that lies in a later sector need not have been erased. */
export function isHeaderBlank(area: Area, offset: number): boolean {
  return area.isBlank(offset, Math.min(offset + HEADER_SIZE, area.sectorEnd(offset)));
}

function resemblesHeader(header: Uint8Array): boolean {
  return (
    getUint32(header, Field.magic) === MAGIC || getUint32(header, Field.sizeAndRevision) === SIZE_AND_REVISION
  );
}

/** Mbed leaves the sector after the log as an earlier generation wrote it, which is mostly in mid-record. */
export function endsLog(area: Area, offset: number): boolean {
  if (!area.hasRoomForRecord(offset) || isHeaderBlank(area, offset)) return true;
  return area.startsSector(offset) && !resemblesHeader(area.read(offset, HEADER_SIZE));
}

/** The end of the first sector that ends blank. What lies beyond it may be of an earlier generation. */
function writtenEnd(area: Area, offset: number): number {
  let end = area.sectorEnd(offset + area.headerSpace);
  while (end < area.size && !area.isUnused(end - area.headerSpace, end)) end = area.sectorEnd(end);
  return end;
}

/** A place where a record was begun, and a guess at its header. */
class Suspect {
  /** Where the record ends, if its header is just as a writer could have made it. */
  readonly declaredEnd: number | undefined;
  readonly writtenEnd: number;
  readonly #area: Area;
  readonly #offset: number;
  readonly #found: Uint8Array;
  /** Has every fixed bit as it should be. The searches below flip the others, and put them back. */
  readonly #guess: Uint8Array;
  /** The bits of a header that differ between records, but for the CRC. */
  readonly #variable: Uint8Array;

  constructor(area: Area, offset: number) {
    this.#area = area;
    this.#offset = offset;
    this.#found = area.read(offset, HEADER_SIZE);
    const sizeMask = 0xffff_ffff >>> Math.clz32(area.size);
    this.#variable = encodeHeader(KNOWN_FLAGS, MAXIMUM_KEY_SIZE, sizeMask).fill(0, 0, Field.flags);
    this.#guess = encodeHeader(0, 0, 0);
    for (let index = Field.flags; index < Field.crc; index++) {
      this.#guess[index] = this.#found[index] & this.#variable[index];
    }
    const isWellFormed = equalBytes(this.#found.subarray(0, Field.crc), this.#guess.subarray(0, Field.crc));
    this.declaredEnd = isWellFormed ? this.#guessedEnd() : undefined;
    this.writtenEnd = writtenEnd(area, offset);
  }

  isBlankAt(field: number): boolean {
    return isFilledWith(this.#found.subarray(field, field + 4), this.#area.medium.blank);
  }

  /** Whether every fixed bit is either right or still blank. */
  couldBeTorn(): boolean {
    for (let field = 0; field < Field.crc; field += 4) {
      const fixed = ~getUint32(this.#variable, field);
      const found = getUint32(this.#found, field);
      const intended = (getUint32(this.#guess, field) & fixed) | (found & ~fixed);
      if (!couldBeCutShort(found, intended, this.#area.medium.blank)) return false;
    }
    return true;
  }

  /** Whether it is the last record, whole but for header bits that are still blank. */
  wasCutShort(): boolean {
    // Any other header matters only as far as `provenEnd` could put it right.
    const mostMissing = this.declaredEnd === undefined ? 1 : MOST_MISSING_BITS;
    for (let missing = 0; missing <= mostMissing; missing++) {
      if (this.#lacksBits(missing, Field.flags * 8)) return true;
    }
    return false;
  }

  /** Where the record ends, if its CRC holds once the fixed bits, and at most one other, are put right. */
  provenEnd(): number | undefined {
    let end = this.#endIfCrcHolds();
    for (let bit = Field.flags * 8; end === undefined && bit < Field.crc * 8; bit++) {
      if (!this.#flip(bit)) continue;
      end = this.#endIfCrcHolds();
      this.#flip(bit);
    }
    return end;
  }

  /** Whether its CRC holds once one of its two sizes is such that it ends at this offset. */
  isProvenToEndAt(end: number): boolean {
    const { headerSpace, programSize } = this.#area;
    const { flags, keySize, valueSize, crc } = decodeHeader(this.#found);
    const body = this.#offset + headerSpace;
    for (let size = end - body; size > end - body - programSize; size--) {
      for (const key of [keySize, size - valueSize]) {
        if (key < 1 || key > Math.min(size, MAXIMUM_KEY_SIZE)) continue;
        if (this.#area.crc(body, body + size, headerCrc(encodeHeader(flags, key, size - key))) === crc)
          return true;
      }
    }
    return false;
  }

  #lacksBits(count: number, firstBit: number): boolean {
    const { blank } = this.#area.medium;
    if (count === 0) {
      const end = this.#plausibleEnd();
      if (end === undefined || !endsLog(this.#area, end)) return false;
      return couldBeCutShort(getUint32(this.#found, Field.crc), this.#crc(), blank);
    }
    for (let bit = firstBit; bit < Field.crc * 8; bit++) {
      const isBlank = ((this.#guess[bit >>> 3] ^ blank) & (1 << (bit & 7))) === 0;
      if (!isBlank || !this.#flip(bit)) continue;
      const explains = this.#lacksBits(count - 1, bit + 1);
      this.#flip(bit);
      if (explains) return true;
    }
    return false;
  }

  /** Returns false for a fixed bit, which it leaves. */
  #flip(bit: number): boolean {
    const mask = this.#variable[bit >>> 3] & (1 << (bit & 7));
    this.#guess[bit >>> 3] ^= mask;
    return mask !== 0;
  }

  #endIfCrcHolds(): number | undefined {
    const end = this.#plausibleEnd();
    return end !== undefined && this.#crc() === getUint32(this.#found, Field.crc) ? end : undefined;
  }

  /** Rules out a guess before its CRC is worked out, which for a wild size would read most of the area. */
  #plausibleEnd(): number | undefined {
    const area = this.#area;
    const end = this.#guessedEnd();
    if (end === undefined || end <= Math.max(this.writtenEnd, this.declaredEnd ?? 0)) return end;
    return area.hasRoomForRecord(end) && resemblesHeader(area.read(end, HEADER_SIZE)) ? end : undefined;
  }

  #guessedEnd(): number | undefined {
    const keySize = this.#guess[Field.keySize];
    const valueSize = getUint32(this.#guess, Field.valueSize);
    if (!fitsArea(this.#area, this.#offset, keySize, valueSize)) return undefined;
    return this.#offset + this.#area.recordSize(keySize + valueSize);
  }

  #crc(): number {
    const body = this.#offset + this.#area.headerSpace;
    const size = this.#guess[Field.keySize] + getUint32(this.#guess, Field.valueSize);
    return this.#area.crc(body, body + size, headerCrc(this.#guess));
  }
}

function findRecord(area: Area, from: number, to: number): number | undefined {
  for (let offset = from; offset < to; offset += area.programSize) {
    if (readIntactRecord(area, offset) !== undefined) return offset;
  }
  return undefined;
}

/** Returns undefined if the log simply ends at the offset, with or without a write that was cut short. */
export function findDamage(area: Area, offset: number): DamagedSpan | undefined {
  if (endsLog(area, offset)) return undefined;
  const suspect = new Suspect(area, offset);
  if (suspect.isBlankAt(Field.crc) || suspect.wasCutShort()) return undefined;

  const provenEnd = suspect.provenEnd();
  if (suspect.isBlankAt(Field.magic) && (provenEnd === undefined || endsLog(area, provenEnd)))
    return undefined;
  if (provenEnd !== undefined) return { end: provenEnd, resumes: true };

  const { declaredEnd } = suspect;
  // Mbed's records can run up to a sector that it has not erased, so old ones may follow closely on a torn header.
  const searchEnd =
    declaredEnd === undefined && suspect.couldBeTorn() ? area.sectorEnd(offset) : suspect.writtenEnd;
  const next = findRecord(area, offset + area.recordSize(1), searchEnd);
  if (declaredEnd === undefined) return next === undefined ? undefined : { end: next, resumes: true };

  // A record within the declared size is part of the value, unless it is that size which is wrong.
  if (next !== undefined && next !== declaredEnd && suspect.isProvenToEndAt(next))
    return { end: next, resumes: true };
  if (readIntactRecord(area, declaredEnd) !== undefined) return { end: declaredEnd, resumes: true };
  const isLast =
    !area.hasRoomForRecord(declaredEnd) || area.isBlank(declaredEnd, area.sectorEnd(declaredEnd));
  return isLast || next === undefined ? { end: declaredEnd, resumes: false } : { end: next, resumes: true };
}
