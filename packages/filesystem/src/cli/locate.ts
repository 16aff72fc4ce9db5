// Finds the volume in an image, which may be a dump of a whole flash, or may have had its erased end cut off.

import type { BlockDevice } from "@solder-os/kvstore-port";
import { getUint16, getUint32 } from "../bytes.js";
import { FileSystemError } from "../error.js";
import { Boot, findLayout, isBootSector, volumeSize } from "../fat/layout.js";
import { MAX_BLOCK_SIZE } from "../littlefs/pair.js";
import { mount } from "../mount.js";
import { hasBootSignature, isLittlefs2, peek, refuseOtherFormats } from "../signature.js";
import { InputError } from "./output.js";
import { LevelledVolume, partitionSizeIn, SECTOR_SIZE } from "./wear-levelling.js";
import { Window } from "./window.js";

const MOST_SEARCHED = 256 * 2 ** 20;
const STEP = 128;
const HEADER_SIZE = 512;
const CHUNK_SIZE = 2 ** 20;
/** The tag of a superblock's name, as the first of a log. */
const SUPERBLOCK_TAG = 0xf7ff_0ff0;

/** What the first bytes of a volume state. */
interface Extent {
  readonly format: "littlefs" | "FAT";
  readonly start: number;
  readonly size: number;
  /** Its block, or its cluster. */
  readonly unit: number;
  readonly isLevelled?: boolean;
}

export interface Located {
  readonly device: Window;
  /** The first block or cluster of which the image has nothing. */
  readonly lostFrom: number;
}

function extentAt(start: number, header: Uint8Array): Extent | undefined {
  if (getUint32(header, 4) === SUPERBLOCK_TAG && isLittlefs2(header)) {
    const unit = getUint32(header, 24);
    const size = unit * getUint32(header, 28);
    return unit > 0 && unit <= MAX_BLOCK_SIZE && size > unit
      ? { format: "littlefs", start, size, unit }
      : undefined;
  }
  if (!hasBootSignature(header) || !isBootSector(header)) return undefined;
  const unit = getUint16(header, Boot.sectorSize) * header[Boot.clusterSectors];
  return { format: "FAT", start, size: volumeSize(header), unit };
}

function levelledExtentAt(address: number, header: Uint8Array, origin: number): Extent | undefined {
  const size = (address - origin) % SECTOR_SIZE === 0 ? partitionSizeIn(header) : undefined;
  const start = address + SECTOR_SIZE - (size ?? 0);
  // One that starts before the origin counts too: read from its boot sector on, its pages would be out of order.
  if (size === undefined || start < 0) return undefined;
  return { format: "FAT", start, size, unit: SECTOR_SIZE, isLevelled: true };
}

/** The volumes from `origin` on. What looks like one within another, such as a copy of its header, is left out. */
function search(image: BlockDevice, origin: number): Extent[] {
  let found: Extent[] = [];
  const end = Math.min(image.size, origin + MOST_SEARCHED);
  for (let chunkStart = origin; chunkStart < end; chunkStart += CHUNK_SIZE) {
    const chunk = peek(image, chunkStart, CHUNK_SIZE + HEADER_SIZE);
    for (let at = 0; at < CHUNK_SIZE && chunkStart + at < end; at += STEP) {
      const address = chunkStart + at;
      const header = chunk.subarray(at, at + HEADER_SIZE);
      const levelled = levelledExtentAt(address, header, origin);
      const last = found.at(-1);
      const isWithinLast = last !== undefined && address < last.start + last.size;
      // The boot sector of a rotated volume makes it seem to reach past its partition, but not to hold all of that.
      if (levelled && !(isWithinLast && last.start < levelled.start)) {
        found = [...found.filter(({ start }) => start < levelled.start), levelled];
      } else if (!isWithinLast) {
        const extent = extentAt(address, header);
        if (extent) found.push(extent);
      }
    }
  }
  return found;
}

function isSound(device: BlockDevice): boolean {
  try {
    return mount(device, { readOnly: true }).check().length === 0;
  } catch (error) {
    if (error instanceof FileSystemError) return false;
    throw error;
  }
}

/** FAT's clusters count from its data area, which need not be aligned to them. */
function inUnits(device: Window, unit: number, first: number): Located {
  return { device, lostFrom: first + unit * Math.ceil((device.presentSize - first) / unit) };
}

function open(image: BlockDevice, { format, start, size, unit, isLevelled }: Extent): Located {
  const device = new Window(image, start, Math.max(size, isLevelled ? 0 : image.size - start));
  if (isLevelled) return inUnits(new LevelledVolume(device), unit, 0);
  return inUnits(device, unit, format === "FAT" ? (findLayout(device)?.dataAddress ?? 0) : 0);
}

/** A power cut may have left littlefs with only its second block, which then looks like its start. */
function withTrueStart(image: BlockDevice, extent: Extent, origin: number): Extent {
  const earlier = { ...extent, start: extent.start - extent.unit };
  if (extent.format !== "littlefs" || earlier.start < origin) return extent;
  const hasSecondBlock = isLittlefs2(peek(image, extent.start + extent.unit, 16));
  if (hasSecondBlock) return extent;
  const likeliest = earlier.start + extent.size === image.size ? [earlier, extent] : [extent, earlier];
  return likeliest.find((each) => isSound(open(image, each).device)) ?? likeliest[0];
}

/** An ESP-IDF partition that has no state yet starts with its spare sector, which is erased. */
function startsAt(image: BlockDevice, { format, start, isLevelled }: Extent, origin: number): boolean {
  if (start === origin) return true;
  if (format !== "FAT" || isLevelled || start !== origin + SECTOR_SIZE) return false;
  return peek(image, origin, SECTOR_SIZE).every((byte) => byte === 0xff);
}

const hex = (address: number): string => `0x${address.toString(16)}`;

export function locate(image: BlockDevice, offset: number | undefined): Located {
  const origin = offset ?? 0;
  if (origin > 0 && origin >= image.size) {
    throw new InputError(`--offset is ${hex(origin)}, but the image has only ${hex(image.size)} bytes`);
  }
  const header = peek(image, origin, HEADER_SIZE);
  const stated = extentAt(origin, header);
  if (stated && (stated.format === "littlefs" || stated.size > MOST_SEARCHED)) return open(image, stated);
  const whole = inUnits(new Window(image, origin), 1, 0);
  refuseOtherFormats(header);
  const hasPartitionTable = stated === undefined && hasBootSignature(header);
  const layout = hasPartitionTable
    ? findLayout(new Window(image, origin, Number.MAX_SAFE_INTEGER))
    : undefined;
  if (layout) {
    const device = new Window(image, origin, Math.max(layout.end, whole.device.size));
    return inUnits(device, layout.clusterSize, layout.dataAddress);
  }
  const found = search(image, origin).map((extent) => withTrueStart(image, extent, origin));
  if (found.length === 0) return whole;
  if (startsAt(image, found[0], origin) || (offset === undefined && found.length === 1))
    return open(image, found[0]);
  const places = found.map(({ format, start }) => `${format} at ${hex(start)}`).join(", ");
  const problem =
    offset === undefined ? "the image holds several volumes" : `no volume starts at ${hex(offset)}`;
  throw new InputError(`${problem}. Choose with --offset: ${places}`);
}
