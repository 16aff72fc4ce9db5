import { KVStoreError } from "@solder-os/kvstore-port";
import { getUint32 } from "../bytes.js";
import { crc32 } from "../crc.js";
import { MAXIMUM_KEY_SIZE } from "../keys.js";
import type { Area } from "./area.js";
import { DELETION_FLAG, decodeHeader, Field, HEADER_SIZE, type Header, headerCrc, MAGIC } from "./header.js";

export function fitsArea(area: Area, offset: number, keySize: number, valueSize: number): boolean {
  if (keySize < 1 || keySize > MAXIMUM_KEY_SIZE) return false;
  return offset + area.headerSpace + keySize + valueSize <= area.size;
}

export function corruptRecord(area: Area, offset: number): KVStoreError {
  return new KVStoreError("INVALID_DATA_DETECTED", `the record at ${area.start + offset} is corrupt`);
}

/** The header and the key of a record. Until `isIntact` or `readValue` has passed, nothing vouches for them. */
export class StoredRecord {
  readonly area: Area;
  readonly offset: number;
  readonly headerBytes: Uint8Array;
  readonly header: Header;
  readonly key: Uint8Array;

  constructor(area: Area, offset: number, headerBytes: Uint8Array, header: Header) {
    this.area = area;
    this.offset = offset;
    this.headerBytes = headerBytes;
    this.header = header;
    this.key = area.read(offset + area.headerSpace, header.keySize);
  }

  get size(): number {
    return this.area.recordSize(this.header.keySize + this.header.valueSize);
  }

  get valueOffset(): number {
    return this.offset + this.area.headerSpace + this.header.keySize;
  }

  get isDeletion(): boolean {
    return (this.header.flags & DELETION_FLAG) !== 0;
  }

  /** The CRC of all that comes before the value. */
  keyCrc(): number {
    return crc32(this.key, headerCrc(this.headerBytes));
  }

  isIntact(): boolean {
    const start = this.valueOffset;
    return this.area.crc(start, start + this.header.valueSize, this.keyCrc()) === this.header.crc;
  }

  /** Fills the buffer from a position in the value, and returns whether the whole record is intact. */
  readValue(position: number, buffer: Uint8Array): boolean {
    const start = this.valueOffset;
    const before = this.area.crc(start, start + position, this.keyCrc());
    this.area.readInto(start + position, buffer);
    const rest = start + position + buffer.length;
    return this.area.crc(rest, start + this.header.valueSize, crc32(buffer, before)) === this.header.crc;
  }
}

/** Returns undefined unless the header has the magic number, and sizes that fit. */
export function readRecord(area: Area, offset: number): StoredRecord | undefined {
  if (!area.hasRoomForRecord(offset)) return undefined;
  const bytes = area.read(offset, HEADER_SIZE);
  if (getUint32(bytes, Field.magic) !== MAGIC) return undefined;
  const header = decodeHeader(bytes);
  if (!fitsArea(area, offset, header.keySize, header.valueSize)) return undefined;
  return new StoredRecord(area, offset, bytes, header);
}

export function readIntactRecord(area: Area, offset: number): StoredRecord | undefined {
  const record = readRecord(area, offset);
  return record?.isIntact() ? record : undefined;
}
