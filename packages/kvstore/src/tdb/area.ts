import { KVStoreError } from "@solder-os/kvstore-port";
import { equalBytes, isFilledWith } from "../bytes.js";
import { crc32 } from "../crc.js";
import { HEADER_SIZE } from "./header.js";
import { type Medium, roundUp } from "./medium.js";

/** The reserved data and its trailer. */
export const RESERVED_SPACE = 72;
/** The master record's key and value. */
export const MASTER_BODY_SIZE = 12;

/** One of the store's two halves. Offsets count from its start. */
export class Area {
  readonly medium: Medium;
  readonly start: number;
  readonly size: number;
  readonly programSize: number;
  /** A header and its padding. */
  readonly headerSpace: number;
  readonly masterOffset: number;
  readonly logOffset: number;

  /** A `programSize` that is not the device's serves to read the area as another device would. */
  constructor(medium: Medium, start: number, size: number, programSize = medium.programSize) {
    this.medium = medium;
    this.start = start;
    this.size = size;
    this.programSize = programSize;
    this.headerSpace = roundUp(HEADER_SIZE, programSize);
    this.masterOffset = roundUp(RESERVED_SPACE, programSize);
    this.logOffset = this.masterOffset + this.recordSize(MASTER_BODY_SIZE);
  }

  /** A record's body is its key and its value. */
  recordSize(bodySize: number): number {
    return this.headerSpace + roundUp(bodySize, this.programSize);
  }

  hasRoomForRecord(offset: number): boolean {
    return offset + this.headerSpace < this.size;
  }

  boundaryFrom(offset: number): number {
    return this.medium.boundaryFrom(this.start + offset) - this.start;
  }

  startsSector(offset: number): boolean {
    return this.boundaryFrom(offset) === offset;
  }

  /** The end of the sector that holds the offset, or of the area if that comes first. */
  sectorEnd(offset: number): number {
    return Math.min(this.boundaryFrom(offset + 1), this.size);
  }

  read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.readInto(offset, bytes);
    return bytes;
  }

  readInto(offset: number, buffer: Uint8Array): void {
    this.medium.read(this.start + offset, buffer);
  }

  /** Reads as much of a range as the shared buffer holds. The bytes last until the next use of the medium. */
  readChunk(from: number, to: number): Uint8Array {
    const buffer = this.medium.readBuffer;
    const chunk = to - from < buffer.length ? buffer.subarray(0, to - from) : buffer;
    this.readInto(from, chunk);
    return chunk;
  }

  crc(from: number, to: number, previous: number): number {
    let crc = previous;
    for (let offset = from; offset < to; offset += this.medium.readBuffer.length) {
      crc = crc32(this.readChunk(offset, to), crc);
    }
    return crc;
  }

  holds(offset: number, bytes: Uint8Array): boolean {
    for (let done = 0; done < bytes.length; done += this.medium.readBuffer.length) {
      const chunk = this.readChunk(offset + done, offset + bytes.length);
      if (!equalBytes(chunk, bytes.subarray(done, done + chunk.length))) return false;
    }
    return true;
  }

  isBlank(from: number, to: number): boolean {
    for (let offset = from; offset < to; offset += this.medium.readBuffer.length) {
      if (!isFilledWith(this.readChunk(offset, to), this.medium.blank)) return false;
    }
    return true;
  }

  /** Blank, or as a new card may be: a device with no erased value is sold full of either 0x00 or 0xFF. */
  isUnused(from: number, to: number): boolean {
    if (this.medium.erasesToBlank) return this.isBlank(from, to);
    for (let offset = from; offset < to; offset += this.medium.readBuffer.length) {
      const chunk = this.readChunk(offset, to);
      if (!isFilledWith(chunk, 0x00) && !isFilledWith(chunk, 0xff)) return false;
    }
    return true;
  }

  program(offset: number, bytes: Uint8Array): void {
    this.medium.program(this.start + offset, bytes);
  }

  /** Flash can fail to take a write and yet report success, so all that is written is read back. */
  failReadBack(offset: number): never {
    throw new KVStoreError("WRITE_FAILED", `what was programmed at ${this.start + offset} reads back wrong`);
  }

  /** Erases the sectors from the boundary `from` that hold anything before `to`, and returns where they end. */
  erase(from: number, to: number): number {
    let offset = from;
    while (offset < to) {
      const end = this.boundaryFrom(offset + 1);
      this.medium.erase(this.start + offset, end - offset);
      offset = end;
    }
    return offset;
  }

  /** Erases the reserved data and the master record, and returns where the erased sectors end. */
  eraseHead(): number {
    return this.erase(0, this.logOffset);
  }
}
