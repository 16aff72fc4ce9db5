// Tells tag memory from a bare message. A UID can look like a record's header, so decoding proves nothing.

import { concatenate } from "../bytes.js";
import { readRecords } from "../decode.js";
import { NdefError } from "../error.js";
import { MESSAGE_BEGIN } from "../header.js";
import { DataArea } from "../tags/data-area.js";
import { BLOCK_SIZE, hasDirectory, readMifareClassicTag } from "../tags/mifare-classic.js";
import { readType2Tag } from "../tags/type2.js";
import { readType5Tag } from "../tags/type5.js";
import { InputError } from "./input-error.js";
import { findProxmarkType2, findProxmarkType5 } from "./proxmark.js";
import { hasType2Container, hasType2Uid } from "./type2-marks.js";

const CLASSIC_SIZES = [320, 1024, 2048, 4096];
const TYPE2_PAGE_SIZE = 4;
const PADDING = [0x00, 0xfe, 0xff];

export interface Choice {
  /** What the bytes are, where the user has said so. */
  readonly as?: "message" | "tag";
  readonly onNote?: (note: string) => void;
}

/** Gives the offset after the last record, or nothing if the bytes start with no message. */
function findEnd(bytes: Uint8Array): number | undefined {
  let end = 0;
  try {
    readRecords(bytes, ({ payload }, _, payloadStart) => {
      // Chunks that join up do not come about by chance.
      end = payloadStart < 0 ? bytes.length : payloadStart + payload.length;
    });
  } catch (error) {
    if (error instanceof NdefError) return undefined;
    throw error;
  }
  return end;
}

export function startsWithMessage(bytes: Uint8Array): boolean {
  return findEnd(bytes) !== undefined;
}

export function isOnlyMessage(bytes: Uint8Array): boolean {
  const end = findEnd(bytes);
  return end !== undefined && bytes.subarray(end).every((byte) => PADDING.includes(byte));
}

/** A sector's trailer holds its twelve access bits twice, once inverted. */
function hasAccessBits(bytes: Uint8Array, sector: number): boolean {
  const at = (4 * sector + 3) * BLOCK_SIZE + 6;
  const inverted = bytes[at] | ((bytes[at + 1] & 0x0f) << 8);
  const plain = (bytes[at + 1] >> 4) | (bytes[at + 2] << 4);
  // A run of one byte, such as "xxx" or "---", would pass too.
  const isRun = bytes[at] === bytes[at + 1] && bytes[at] === bytes[at + 2];
  return (inverted ^ plain) === 0xfff && !isRun;
}

/** Counts the marks of a MIFARE Classic card. Other bytes bear any one of them by a chance of 1 in 256 or less. */
function countClassicMarks(bytes: Uint8Array): number {
  if (bytes.length < 4 * BLOCK_SIZE || bytes.length > 4096 || bytes.length % BLOCK_SIZE !== 0) return 0;
  const hasUidCheck = bytes[0] !== 0 && (bytes[0] ^ bytes[1] ^ bytes[2] ^ bytes[3]) === bytes[4];
  const marks = [
    hasAccessBits(bytes, 0),
    hasDirectory(bytes),
    hasUidCheck && CLASSIC_SIZES.includes(bytes.length),
  ];
  return marks.filter(Boolean).length;
}

function startsWithTlv(bytes: Uint8Array): boolean {
  return (bytes[15] === 0x00 || bytes[15] === 0x0f) && bytes[16] <= 0x03;
}

/** Whether the TLVs after a container parse, and hold a message or show an empty tag. */
function holdsAsType2(bytes: Uint8Array): boolean {
  try {
    const { message } = readType2Tag(bytes);
    return message.length === 0 ? startsWithTlv(bytes) : startsWithMessage(message);
  } catch (error) {
    if (error instanceof NdefError) return false;
    throw error;
  }
}

/** A payload can look like a container too. */
function isSurelyType2(bytes: Uint8Array, { as, onNote }: Choice): boolean {
  if (!hasType2Container(bytes)) return false;
  if (as === "tag" || !isOnlyMessage(bytes)) return hasType2Uid(bytes) || startsWithTlv(bytes);
  if (hasType2Uid(bytes)) {
    onNote?.("read as a Type 2 tag, for its UID. The bytes are also a message: --as message reads that");
    return true;
  }
  // Memory comes in whole pages.
  if (bytes.length % TYPE2_PAGE_SIZE !== 0 && findEnd(bytes) === bytes.length) return false;
  if (!holdsAsType2(bytes)) return false;
  throw new InputError("the bytes are both a message and a Type 2 tag: pass --as message or --as tag");
}

/** A Type 4 tag's file starts with the message's length. */
function findInType4File(bytes: Uint8Array): Uint8Array | undefined {
  const length = (bytes[0] << 8) | bytes[1];
  const message = bytes.subarray(2, 2 + length);
  return bytes[0] < MESSAGE_BEGIN && message.length === length && startsWithMessage(message)
    ? message
    : undefined;
}

/** Takes the message out of tag memory. Bytes that look like no tag are left for the decoder to judge. */
export function unwrap(bytes: Uint8Array, choice: Choice): Uint8Array {
  if (choice.as === "message") return bytes;
  const [first, second] = bytes;
  const classicMarks = countClassicMarks(bytes);
  if (classicMarks >= 2) return readMifareClassicTag(bytes).message;
  const type2 = findProxmarkType2(bytes);
  if (type2) return readType2Tag(type2).message;
  const type5 = findProxmarkType5(bytes);
  if (type5) return readType5Tag(type5).message;
  if (isSurelyType2(bytes, choice)) return readType2Tag(bytes).message;
  if (choice.as !== "tag" && isOnlyMessage(bytes)) return bytes;

  // From here on, one mark is enough.
  if (hasType2Container(bytes) || hasType2Uid(bytes)) return readType2Tag(bytes).message;
  // A Type 2 tag from page 3 on.
  if (first === 0xe1 && second >> 4 === 1)
    return readType2Tag(concatenate([new Uint8Array(12), bytes])).message;
  if ((first === 0xe1 || first === 0xe2) && second >> 6 === 1) return readType5Tag(bytes).message;
  const inFile = findInType4File(bytes);
  if (inFile) return inFile;
  // TLVs alone.
  if (first === 0x03 || (first === 0x01 && second === 0x03)) {
    return new DataArea(bytes, { start: 0, end: bytes.length, isWritable: false, hasControls: false }).read()
      .message;
  }
  const hasClassicShape = CLASSIC_SIZES.includes(bytes.length) || hasAccessBits(bytes, 1);
  if (classicMarks > 0 && hasClassicShape) return readMifareClassicTag(bytes).message;
  if (choice.as === "tag") throw new InputError("the bytes are no tag memory of a known kind");
  return bytes;
}
