// RFC 1662: PPP in HDLC-like framing.

import type { ByteRing } from "@solder-os/drivers";
import type { PppCounters } from "./config.js";

export const FLAG = 0x7e;
export const MRU = 1500;
/** The map of control characters that holds until another is agreed. */
export const ESCAPE_ALL = -1;

const ESCAPE = 0x7d;
const ESCAPE_BIT = 0x20;
const ADDRESS = 0xff;
const CONTROL = 0x03;
const HEADER_BYTES = 4;
const FCS_BYTES = 2;
const FIRST_FCS = 0xffff;
const GOOD_FCS = 0xf0b8;
/** A modem ignores the case and the eighth bit of a command. */
const LETTER_BITS = 0x5f;
const LETTER_A = 0x41;
const LETTER_T = 0x54;

/** How frames are written for the peer. */
export interface FrameFormat {
  readonly accm: number;
  readonly omitsAddress: boolean;
  readonly shortensProtocol: boolean;
}

export const DEFAULT_FORMAT: FrameFormat = { accm: ESCAPE_ALL, omitsAddress: false, shortensProtocol: false };

/** x¹⁶ + x¹² + x⁵ + 1, a byte at a time and with no table. */
function addToFcs(fcs: number, byte: number): number {
  const low = (fcs ^ byte) & 0xff;
  const folded = (low ^ (low << 4)) & 0xff;
  return ((fcs >> 8) ^ (folded << 8) ^ (folded << 3) ^ (folded >> 4)) & 0xffff;
}

function isMapped(accm: number, byte: number): boolean {
  return byte < 0x20 && ((accm >> byte) & 1) === 1;
}

export class FrameWriter {
  readonly #output: ByteRing;
  #accm = ESCAPE_ALL;
  #fcs = FIRST_FCS;
  #previous = 0;

  constructor(output: ByteRing) {
    this.#output = output;
  }

  /** Writes the whole frame, or nothing if that would leave less than `spare` bytes of room. */
  write(format: FrameFormat, protocol: number, bytes: Uint8Array, length: number, spare: number): boolean {
    const output = this.#output;
    const sizeBefore = output.size;
    if (output.room <= length + spare) return false;
    this.#accm = format.accm;
    this.#fcs = FIRST_FCS;
    this.#previous = FLAG;
    output.put(FLAG);
    if (!format.omitsAddress) {
      this.#put(ADDRESS);
      this.#put(CONTROL);
    }
    if (protocol > 0xff || !format.shortensProtocol) this.#put(protocol >> 8);
    this.#put(protocol & 0xff);
    for (let index = 0; index < length; index++) this.#put(bytes[index]);
    const fcs = this.#fcs ^ 0xffff;
    this.#put(fcs & 0xff);
    this.#put(fcs >> 8);
    // `#put` stops with a byte or two left, so a frame that it cut short fails this too.
    const fits = output.room > spare + 2;
    if (fits) output.put(FLAG);
    else output.truncate(sizeBefore);
    return fits;
  }

  #put(byte: number): void {
    const output = this.#output;
    if (output.room < 2) return;
    // A modem that has just lost its call reads the rest as commands, so no packet may put "AT" on the line.
    const endsAt = (this.#previous & LETTER_BITS) === LETTER_A && (byte & LETTER_BITS) === LETTER_T;
    if (endsAt || byte === FLAG || byte === ESCAPE || isMapped(this.#accm, byte)) {
      output.put(ESCAPE);
      output.put(byte ^ ESCAPE_BIT);
    } else output.put(byte);
    this.#previous = byte;
    this.#fcs = addToFcs(this.#fcs, byte);
  }
}

/** Takes frames with or without the address and control fields, and with a protocol of one byte or two. */
export class FrameReader {
  /** Once `push` gives true, the packet is from `start` to `end`. */
  readonly bytes = new Uint8Array(HEADER_BYTES + MRU + FCS_BYTES);
  protocol = 0;
  start = 0;
  end = 0;
  /** The control characters that the line may have added. */
  accm = ESCAPE_ALL;
  readonly #counters: PppCounters;
  #length = 0;
  #fcs = FIRST_FCS;
  #isEscaped = false;

  constructor(counters: PppCounters) {
    this.#counters = counters;
  }

  /** Returns whether the byte ended a good frame. */
  push(byte: number): boolean {
    if (byte === FLAG) {
      const isGood = (this.#length > 0 || this.#isEscaped) && this.#check();
      this.reset();
      return isGood;
    }
    if (isMapped(this.accm, byte)) return false;
    if (byte === ESCAPE && !this.#isEscaped) {
      this.#isEscaped = true;
      return false;
    }
    const value = this.#isEscaped ? byte ^ ESCAPE_BIT : byte;
    this.#isEscaped = false;
    this.#fcs = addToFcs(this.#fcs, value);
    if (this.#length < this.bytes.length) this.bytes[this.#length] = value;
    if (this.#length <= this.bytes.length) this.#length++;
    return false;
  }

  reset(): void {
    this.#length = 0;
    this.#fcs = FIRST_FCS;
    this.#isEscaped = false;
  }

  #check(): boolean {
    const counters = this.#counters;
    if (this.#length > this.bytes.length) counters.tooLong++;
    else if (this.#isEscaped || this.#length <= FCS_BYTES) counters.malformed++;
    else if (this.#fcs !== GOOD_FCS) counters.badChecksums++;
    else if (!this.#readHeader()) counters.malformed++;
    else if (this.end - this.start > MRU) counters.tooLong++;
    else return true;
    return false;
  }

  #readHeader(): boolean {
    const { bytes } = this;
    let at = bytes[0] === ADDRESS && bytes[1] === CONTROL ? 2 : 0;
    this.protocol = bytes[at++];
    if ((this.protocol & 1) === 0) this.protocol = (this.protocol << 8) | bytes[at++];
    this.start = at;
    this.end = this.#length - FCS_BYTES;
    return at <= this.end && (this.protocol & 1) === 1;
  }
}
