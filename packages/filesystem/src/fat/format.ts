import type { BlockDevice } from "@solder-os/kvstore-port";
import { alignUp, divideUp, setText, setUint16, setUint32 } from "../bytes.js";
import { checkInteger, FileSystemError } from "../error.js";
import { Disk } from "./disk.js";
import {
  Boot,
  type FatBits,
  INFO_LEAD,
  INFO_MIDDLE,
  Info,
  isPowerOfTwo,
  MAX_CLUSTERS,
  SLOT_SIZE,
} from "./layout.js";

export interface FatFormatOptions {
  /** The default is 12 up to 4 MiB, 16 up to 512 MiB, and 32 above that. */
  readonly bits?: FatBits;
  /** A power of two from 512 to 32,768. */
  readonly clusterSize?: number;
  /** The least number of slots in the root of FAT12 and FAT16. It has 512 anyway, or fewer below 512 KiB. */
  readonly rootSlots?: number;
  /** By which systems tell volumes apart. The default follows from the size. */
  readonly serialNumber?: number;
}

/** In sectors. */
interface Plan {
  readonly bits: FatBits;
  readonly total: number;
  readonly reserved: number;
  readonly table: number;
  readonly root: number;
  readonly cluster: number;
  readonly clusterCount: number;
}

export const MAX_ROOT_SLOTS = 32_768;

const SECTOR = 512;
const MEBIBYTE = 2048;
const FIXED_DISK = 0xf8;
const INFO_SECTOR = 1;
const BACKUP_SECTOR = 6;
/** Systems disagree about the type of a volume whose count is right at a limit. */
const MARGIN = 16;

function planFor(total: number, bits: FatBits, cluster: number, rootSlots: number): Plan | undefined {
  const least = bits === 32 ? 32 : 1;
  const usualRoot = Math.min(32, Math.max(2, total >>> 5));
  const root = bits === 32 ? 0 : Math.max(usualRoot, divideUp(rootSlots * SLOT_SIZE, SECTOR));
  const table = divideUp((Math.floor((total - least - root) / cluster) + 2) * bits, 8 * SECTOR);
  // Clusters start at multiples of their size, as a card's pages do.
  const data = alignUp(least + 2 * table + root, cluster);
  const clusterCount = Math.floor((total - data) / cluster);
  const fewest = bits === 12 ? 1 : MAX_CLUSTERS[bits === 16 ? 12 : 16] + MARGIN;
  if (clusterCount < fewest || clusterCount > MAX_CLUSTERS[bits] - MARGIN) return undefined;
  return { bits, total, reserved: data - 2 * table - root, table, root, cluster, clusterCount };
}

function choosePlan(size: number, { bits, clusterSize, rootSlots = 0 }: FatFormatOptions): Plan {
  const total = Math.min(Math.floor(size / SECTOR), 0xffff_ffff);
  let widths: FatBits[] = total <= 512 * MEBIBYTE ? [16, 32, 12] : [32, 16];
  if (total <= 4 * MEBIBYTE) widths = [12, 16];
  if (bits !== undefined) widths = [bits];
  for (const width of widths) {
    let clusters = [1, 2, 4, 8, 16, 32, 64];
    if (width === 32) clusters = total <= 8192 * MEBIBYTE ? [8, 4, 2, 1] : [64];
    if (clusterSize !== undefined) clusters = [Math.floor(clusterSize / SECTOR)];
    for (const cluster of clusters) {
      const plan = planFor(total, width, cluster, rootSlots);
      if (plan !== undefined) return plan;
    }
  }
  const clusters = clusterSize === undefined ? "" : ` with clusters of ${clusterSize}`;
  throw new FileSystemError("EINVAL", `a FAT${bits ?? ""} volume${clusters} cannot have ${size} bytes`);
}

function bootSector({ bits, total, reserved, table, root, cluster }: Plan, serialNumber: number): Uint8Array {
  const sector = new Uint8Array(SECTOR);
  const extended = bits === 32 ? 64 : 36;
  const code = extended + 26;
  sector.set([0xeb, code - 2, 0x90]);
  setText(sector, 3, "MSWIN4.1");
  setUint16(sector, Boot.sectorSize, SECTOR);
  sector[Boot.clusterSectors] = cluster;
  setUint16(sector, Boot.reservedSectors, reserved);
  sector[Boot.tableCount] = 2;
  setUint16(sector, Boot.rootSlots, Math.floor((root * SECTOR) / SLOT_SIZE));
  if (total <= 0xffff && bits !== 32) setUint16(sector, Boot.sectors16, total);
  else setUint32(sector, Boot.sectors32, total);
  sector[Boot.media] = FIXED_DISK;
  setUint16(sector, Boot.trackSectors, 32);
  setUint16(sector, Boot.heads, 64);
  if (bits === 32) {
    setUint32(sector, Boot.tableSectors32, table);
    setUint32(sector, Boot.rootCluster, 2);
    setUint16(sector, Boot.infoSector, INFO_SECTOR);
    setUint16(sector, Boot.backupSector, BACKUP_SECTOR);
  } else {
    setUint16(sector, Boot.tableSectors16, table);
  }
  // The drive's number, and the mark that a serial number, a label and a type follow.
  sector.set([0x80, 0, 0x29], extended);
  setUint32(sector, extended + 3, serialNumber);
  setText(sector, extended + 7, `NO NAME    FAT${bits}   `);
  // A PC that boots from the volume is sent on to its next device, by INT 18h.
  sector.set([0xcd, 0x18, 0xeb, 0xfe], code);
  sector.set([0x55, 0xaa], 510);
  return sector;
}

function infoSector(plan: Plan): Uint8Array {
  const sector = new Uint8Array(SECTOR);
  setUint32(sector, Info.lead, INFO_LEAD);
  setUint32(sector, Info.middle, INFO_MIDDLE);
  setUint32(sector, Info.freeCount, plan.clusterCount - 1);
  setUint32(sector, Info.nextFree, 2);
  sector.set([0x55, 0xaa], 510);
  return sector;
}

/** Makes an empty FAT volume of the whole device, with no partition table. */
export function formatFat(device: BlockDevice, options: FatFormatOptions = {}): void {
  const { bits = 12, clusterSize = SECTOR, serialNumber = device.size % 0xffff_fffb } = options;
  if (![12, 16, 32].includes(bits))
    throw new FileSystemError("EINVAL", `FAT has 12, 16 or 32 bits, not ${bits}`);
  checkInteger(clusterSize, "the cluster size", SECTOR, 32_768);
  if (!isPowerOfTwo(clusterSize))
    throw new FileSystemError("EINVAL", `the cluster size ${clusterSize} is no power of two`);
  checkInteger(options.rootSlots ?? 0, "the number of root slots", 0, MAX_ROOT_SLOTS);
  checkInteger(serialNumber, "the serial number", 0, 0xffff_ffff);
  const plan = choosePlan(device.size, options);
  const disk = new Disk(device);
  const put = (sector: number, bytes: Uint8Array): void =>
    disk.write(sector * SECTOR, bytes, 0, bytes.length);

  // The boot sector goes first and comes back last, so that a format which is cut short does not mount.
  put(0, new Uint8Array(SECTOR));
  disk.flush();
  disk.write(0, undefined, 0, (plan.reserved + 2 * plan.table + (plan.root || plan.cluster)) * SECTOR);
  // The two reserved entries, and on FAT32 the end of the root's chain.
  const entries = new Uint8Array(plan.bits === 32 ? 12 : plan.bits >>> 2).fill(0xff);
  entries[0] = FIXED_DISK;
  const boot = bootSector(plan, serialNumber);
  if (plan.bits === 32) {
    for (const at of [3, 7, 11]) entries[at] = 0x0f;
    put(INFO_SECTOR, infoSector(plan));
    put(BACKUP_SECTOR, boot);
    put(BACKUP_SECTOR + INFO_SECTOR, infoSector(plan));
  }
  put(plan.reserved, entries);
  put(plan.reserved + plan.table, entries);
  disk.flush();
  put(0, boot);
  disk.flush();
}
