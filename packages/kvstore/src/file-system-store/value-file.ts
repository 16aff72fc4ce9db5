// A key's file is Mbed's: a magic word, the header's size and revision as 16 bits each, the flags, then the value.

import { type FileSystem, KVStoreError } from "@solder-os/kvstore-port";
import { getUint16, getUint32, setUint16, setUint32 } from "../bytes.js";
import { quoteKey } from "../keys.js";
import { checkStatus } from "./file-errors.js";

/** "FSST" */
const MAGIC = 0x4653_5354;
const HEADER_SIZE = 12;
const REVISION = 1;
const Field = { magic: 0, headerSize: 4, revision: 6, flags: 8 } as const;

export interface StoredValue {
  /** Where the value starts in the file. */
  readonly offset: number;
  readonly size: number;
  readonly flags: number;
}

export function encodeHeader(flags: number): Uint8Array {
  const header = new Uint8Array(HEADER_SIZE);
  setUint32(header, Field.magic, MAGIC);
  setUint16(header, Field.headerSize, HEADER_SIZE);
  setUint16(header, Field.revision, REVISION);
  setUint32(header, Field.flags, flags);
  return header;
}

/** Returns undefined for a file with no valid header, which a power cut in Mbed's `set` can leave. */
export function readHeader(files: FileSystem, file: number, key: string): StoredValue | undefined {
  const header = new Uint8Array(HEADER_SIZE);
  const fileSize = checkStatus(files.size(file), "READ_FAILED", key);
  checkStatus(files.read(file, 0, header), "READ_FAILED", key);
  const offset = getUint16(header, Field.headerSize);
  if (getUint32(header, Field.magic) !== MAGIC || getUint16(header, Field.revision) > REVISION)
    return undefined;
  if (offset < HEADER_SIZE || offset > fileSize) return undefined;
  return { offset, size: fileSize - offset, flags: getUint32(header, Field.flags) };
}

export function corruptFile(key: string): KVStoreError {
  return new KVStoreError("INVALID_DATA_DETECTED", `the file of ${quoteKey(key)} is not a valid value`);
}
