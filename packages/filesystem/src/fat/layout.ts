import type { BlockDevice } from "@solder-os/kvstore-port";
import { divideUp, getUint16, getUint32 } from "../bytes.js";
import { damaged } from "../error.js";
import { hasBootSignature, peek, refuseOtherFormats } from "../signature.js";

export type FatBits = 12 | 16 | 32;

/** Where a volume's parts are, as addresses on the device and sizes in bytes. */
export interface Layout {
  readonly bits: FatBits;
  readonly clusterSize: number;
  readonly clusterCount: number;
  /** The copies of the table that are kept up to date. */
  readonly tables: readonly number[];
  readonly tableSize: number;
  /** The root directory of FAT12 and FAT16. */
  readonly rootAddress: number;
  readonly rootSlots: number;
  /** That of FAT32, or else 0. */
  readonly rootCluster: number;
  /** Of cluster 2, which is the first. */
  readonly dataAddress: number;
  /** The address after the volume. */
  readonly end: number;
  /** FAT32's FSInfo sector. */
  readonly infoAddress: number | undefined;
}

/** Offsets in the boot sector. Those from `tableSectors32` on are FAT32's. */
export const Boot = {
  sectorSize: 11,
  clusterSectors: 13,
  reservedSectors: 14,
  tableCount: 16,
  rootSlots: 17,
  sectors16: 19,
  media: 21,
  tableSectors16: 22,
  trackSectors: 24,
  heads: 26,
  sectors32: 32,
  tableSectors32: 36,
  flags: 40,
  rootCluster: 44,
  infoSector: 48,
  backupSector: 50,
} as const;

export const Info = { lead: 0, middle: 484, freeCount: 488, nextFree: 492 } as const;
export const INFO_LEAD = 0x4161_5252;
export const INFO_MIDDLE = 0x6141_7272;
export const SLOT_SIZE = 32;
export const MAX_CLUSTERS = { 12: 4084, 16: 65_524, 32: 0x0fff_fff5 } as const;

const NOT_MIRRORED = 0x80;

export function isPowerOfTwo(value: number): boolean {
  return value > 0 && (value & (value - 1)) === 0;
}

export function isBootSector(sector: Uint8Array): boolean {
  const sectorSize = getUint16(sector, Boot.sectorSize);
  return (
    (hasBootSignature(sector) || sector[0] === 0xeb || sector[0] === 0xe9) &&
    isPowerOfTwo(sectorSize) &&
    sectorSize >= 512 &&
    sectorSize <= 4096 &&
    isPowerOfTwo(sector[Boot.clusterSectors]) &&
    getUint16(sector, Boot.reservedSectors) > 0 &&
    sector[Boot.tableCount] >= 1 &&
    sector[Boot.tableCount] <= 4 &&
    sector[Boot.media] >= 0xf0
  );
}

/** In bytes, as the boot sector states it. */
export function volumeSize(boot: Uint8Array): number {
  const sectors = getUint16(boot, Boot.sectors16) || getUint32(boot, Boot.sectors32);
  return sectors * getUint16(boot, Boot.sectorSize);
}

function parse(boot: Uint8Array, start: number, room: number): Layout {
  const sectorSize = getUint16(boot, Boot.sectorSize);
  const size = volumeSize(boot);
  if (size > room) throw damaged(`the volume has ${size} bytes, but only ${room} are there`);
  const tableSectors16 = getUint16(boot, Boot.tableSectors16);
  const tableSize = sectorSize * (tableSectors16 || getUint32(boot, Boot.tableSectors32));
  const reservedSectors = getUint16(boot, Boot.reservedSectors);
  let tables: number[] = [];
  for (let index = 0; index < boot[Boot.tableCount]; index++) {
    tables.push(start + reservedSectors * sectorSize + index * tableSize);
  }
  const rootAddress = tables[tables.length - 1] + tableSize;
  const rootSlots = getUint16(boot, Boot.rootSlots);
  const dataAddress = rootAddress + divideUp(rootSlots * SLOT_SIZE, sectorSize) * sectorSize;
  const clusterSize = sectorSize * boot[Boot.clusterSectors];
  const clusterCount = Math.floor((start + size - dataAddress) / clusterSize);
  // The specification goes by the count alone, but mkfs.fat makes a FAT32 of few clusters when asked to.
  let bits: FatBits = clusterCount <= MAX_CLUSTERS[12] ? 12 : 16;
  if (tableSectors16 === 0) bits = 32;
  if (clusterCount < 1 || clusterCount > MAX_CLUSTERS[bits] || (clusterCount + 2) * bits > tableSize * 8) {
    throw damaged(`a FAT${bits} table of ${tableSize} bytes cannot describe ${clusterCount} clusters`);
  }
  let rootCluster = 0;
  let infoAddress: number | undefined;
  if (bits === 32) {
    const active = boot[Boot.flags] & 15;
    if (boot[Boot.flags] & NOT_MIRRORED) tables = tables.slice(active, active + 1);
    rootCluster = getUint32(boot, Boot.rootCluster);
    const infoSector = getUint16(boot, Boot.infoSector);
    if (infoSector > 0 && infoSector < reservedSectors) infoAddress = start + infoSector * sectorSize;
  }
  if (tables.length === 0) throw damaged("the active table does not exist");
  if (bits === 32 ? rootCluster < 2 || rootCluster >= clusterCount + 2 : rootSlots === 0) {
    throw damaged("the volume has no root directory");
  }
  return {
    bits,
    clusterSize,
    clusterCount,
    tables,
    tableSize,
    rootAddress,
    rootSlots,
    rootCluster,
    dataAddress,
    end: start + size,
    infoAddress,
  };
}

/** Of a bare volume, or else of the first primary partition that holds FAT. Undefined if there is neither. */
export function findLayout(device: BlockDevice): Layout | undefined {
  const first = peek(device, 0, 512);
  refuseOtherFormats(first);
  if (isBootSector(first)) return parse(first, 0, device.size);
  if (!hasBootSignature(first)) return undefined;
  const others: Uint8Array[] = [];
  for (let entry = 446; entry < 510; entry += 16) {
    const firstSector = getUint32(first, entry + 8);
    if (first[entry + 4] === 0 || firstSector === 0) continue;
    // The table counts in the medium's sectors, whose size only the volume states.
    for (let unit = 512; unit <= 4096; unit *= 2) {
      const start = unit * firstSector;
      const boot = peek(device, start, 512);
      if (isBootSector(boot) && (unit === 512 || unit === getUint16(boot, Boot.sectorSize)))
        return parse(boot, start, Math.min(unit * getUint32(first, entry + 12), device.size - start));
      if (unit === 512) others.push(boot);
    }
  }
  for (const boot of others) refuseOtherFormats(boot);
  return undefined;
}
