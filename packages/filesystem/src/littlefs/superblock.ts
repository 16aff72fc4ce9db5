import type { BlockDevice } from "@solder-os/kvstore-port";
import { alignUp, getUint32 } from "../bytes.js";
import { checkInteger, damaged, FileSystemError, hasCode } from "../error.js";
import {
  hasBootSignature,
  isLittlefs1,
  isLittlefs2,
  peek,
  refuseOtherFormats,
  unsupported,
} from "../signature.js";
import { CommitWriter } from "./commit-writer.js";
import { bytesItem, FIRST_PAIR, wordsItem } from "./items.js";
import { Medium } from "./medium.js";
import { compareName, encodeName } from "./names.js";
import { MAX_BLOCK_SIZE } from "./pair.js";
import { PairList } from "./pair-list.js";
import { MAX_DATA_SIZE, Type } from "./tags.js";

export interface LittlefsFormatOptions {
  /** A multiple of the device's sector, from 128 bytes to 1 MiB. The default is a sector, or as many as hold 512. */
  readonly blockSize?: number;
  /** The disk version. littlefs before 2.6, and so Mbed OS, mounts only "2.0". The default is "2.1". */
  readonly version?: "2.0" | "2.1";
  /** The longest name, in bytes. The C littlefs mounts a volume only up to its `LFS_NAME_MAX`. The default is 255. */
  readonly nameMax?: number;
}

export interface Superblock {
  readonly pairs: PairList;
  readonly minorVersion: number;
  readonly maxNameSize: number;
  readonly maxFileSize: number;
}

const MAGIC = "littlefs";
const FORMAT_SIZE = 64;
const MIN_BLOCK_SIZE = 104;
const MAX_NAME_SIZE = 255;
const MAX_FILE_SIZE = 0x7fff_ffff;

function sectorSize(device: BlockDevice): number {
  return Math.max(device.eraseSize(0), device.eraseSize(device.size - 1), device.programSize);
}

export function defaultBlockSize(device: BlockDevice): number {
  return alignUp(512, sectorSize(device));
}

/** Makes an empty littlefs of the whole device. */
export function formatLittlefs(device: BlockDevice, options: LittlefsFormatOptions = {}): void {
  const { blockSize = defaultBlockSize(device), version = "2.1", nameMax = MAX_NAME_SIZE } = options;
  checkInteger(nameMax, "the longest name", 1, MAX_DATA_SIZE);
  checkInteger(blockSize, "the block size", 128, MAX_BLOCK_SIZE);
  checkSectors(device, blockSize);
  if (version !== "2.0" && version !== "2.1") {
    throw new FileSystemError("EINVAL", `the disk version is "2.0" or "2.1", not "${version}"`);
  }
  const medium = new Medium(device, blockSize);
  if (medium.blockCount < 2) {
    throw new FileSystemError(
      "ENOSPC",
      `littlefs needs two blocks of ${blockSize} bytes, and has ${device.size} bytes`,
    );
  }
  const writer = new CommitWriter(medium);
  writer.hasForwardCrc = version === "2.1";
  const number = version === "2.1" ? 0x2_0001 : 0x2_0000;
  const fields = [number, blockSize, medium.blockCount, nameMax, MAX_FILE_SIZE, MAX_DATA_SIZE];
  // A blank block goes first and is not erased, so that a power cut leaves a new device recognizable.
  const isFirstBlank = medium.isBlank(0, 0);
  for (const block of isFirstBlank ? [0, 1] : [1, 0]) {
    const isBlank = block === 0 ? isFirstBlank : medium.isBlank(block, 0);
    if (!isBlank) medium.erase(block);
    writer.startLog(block, block + 1);
    writer.item(0, bytesItem(Type.superblock, encodeName(MAGIC)));
    writer.item(0, wordsItem(Type.inlineStruct, fields));
    writer.finish();
    medium.sync();
  }
}

/** How much of block 0 or 1 a format may have left torn: none, unless its bits are on the way to a superblock. */
export function tornFormatSize(device: BlockDevice, blockSize: number, block: number): number {
  const { erasedValue, programSize } = device;
  if (erasedValue === undefined) return 0;
  // The revision, the name's tag, and the name.
  const expected = [block + 1, 0, 0, 0, 0xf0, 0x0f, 0xff, 0xf7, ...encodeName(MAGIC)];
  const found = peek(device, block * blockSize, expected.length);
  const isTorn = expected.every(
    (byte, index) => ((found[index] ^ erasedValue) & (found[index] ^ byte)) === 0,
  );
  return isTorn ? alignUp(FORMAT_SIZE, programSize) : 0;
}

function checkSectors(device: BlockDevice, blockSize: number): void {
  const sector = sectorSize(device);
  if (blockSize % sector === 0) return;
  throw new FileSystemError(
    "EINVAL",
    `blocks of ${blockSize} bytes do not fit the device's sectors of ${sector}`,
  );
}

/** The fields of the last superblock, if there is one and it agrees with the block size that is being tried. */
function readFields(pairs: PairList): number[] | undefined {
  const { medium } = pairs;
  let fields: number[] | undefined;
  pairs.findInDirectory(FIRST_PAIR, (pair) => {
    if (pair.count === 0) return false;
    const { name, struct } = pair.entry(0);
    if (name.type !== Type.superblock || compareName(medium, name, encodeName(MAGIC)) !== 0) return true;
    if (struct?.type !== Type.inlineStruct || struct.size < 24) throw damaged("the superblock is cut short");
    fields = [0, 4, 8, 12, 16].map((at) => medium.word(struct.block, struct.offset + at) >>> 0);
    return fields[1] !== medium.blockSize;
  });
  return fields?.[1] === medium.blockSize ? fields : undefined;
}

function accept(pairs: PairList, fields: number[]): Superblock {
  const [version, blockSize, blockCount, maxNameSize, maxFileSize] = fields;
  const { medium } = pairs;
  const minorVersion = version & 0xffff;
  if (version >>> 16 !== 2 || minorVersion > 1)
    throw unsupported(`littlefs ${version >>> 16}.${minorVersion}`);
  if (!(blockCount >= 2 && blockCount <= medium.blockCount)) {
    throw damaged(
      `the volume has ${blockCount} blocks of ${blockSize} bytes, but the device holds ${medium.blockCount}`,
    );
  }
  medium.blockCount = blockCount;
  pairs.load();
  return {
    pairs,
    minorVersion,
    maxNameSize: Math.min(maxNameSize || MAX_NAME_SIZE, MAX_DATA_SIZE),
    maxFileSize: Math.min(maxFileSize || MAX_FILE_SIZE, MAX_FILE_SIZE),
  };
}

/** Finds the block size, and the superblock. Undefined if there is no sign of littlefs. */
export function findSuperblock(device: BlockDevice): Superblock | undefined {
  const first = peek(device, 0, 512);
  refuseOtherFormats(first);
  // A format as FAT may have left block 1 of an earlier littlefs as it was.
  if (!isLittlefs2(first) && hasBootSignature(first) && (first[0] === 0xeb || first[0] === 0xe9))
    return undefined;
  const sector = sectorSize(device);
  const largest = Math.min(MAX_BLOCK_SIZE, Math.floor(device.size / 2));
  let hasMagic = isLittlefs2(first);
  let damage: FileSystemError | undefined;
  const attempt = (blockSize: number): Superblock | undefined => {
    const pairs = new PairList(new Medium(device, blockSize));
    let fields: number[] | undefined;
    try {
      fields = readFields(pairs);
    } catch (error) {
      if (!hasCode(error, "EILSEQ")) throw error;
      damage ??= error;
    }
    return fields && accept(pairs, fields);
  };

  const stated = hasMagic ? getUint32(first, 24) : 0;
  const plausible = stated >= MIN_BLOCK_SIZE && stated <= largest ? stated : undefined;
  let found = plausible !== undefined && plausible % sector === 0 ? attempt(plausible) : undefined;
  // Block 0 may be torn. Older writers may also leave both blocks with a tail and no magic.
  for (let size = alignUp(MIN_BLOCK_SIZE, sector); size <= largest && found === undefined; size += sector) {
    const second = peek(device, size, 48);
    const statesItself = isLittlefs2(second) && getUint32(second, 24) === size;
    if (isLittlefs1(second) && getUint32(second, 28) === size) throw unsupported("littlefs 1");
    hasMagic ||= statesItself;
    if (statesItself || device.size % size === 0 || (size & (size - 1)) === 0) found = attempt(size);
  }
  if (found !== undefined || !hasMagic) return found;
  if (plausible !== undefined) checkSectors(device, plausible);
  if (stated > largest)
    throw damaged(`the superblock states blocks of ${stated} bytes, and the most here is ${largest}`);
  throw damage ?? damaged("the superblock cannot be read");
}
