import type { BlockDevice } from "@solder-os/kvstore-port";
import { BlockDeviceError, hex, invalidArgument } from "../error.js";
import { type Extent, fits, isSectorBoundary } from "../range.js";

/** Its address and size are in bytes, and multiples of 512. */
export interface PartitionEntry extends Extent {
  /** Such as 0x0c for FAT32, or 0x83 for Linux. */
  readonly type: number;
  readonly bootable?: boolean;
}

/** A `SlicingBlockDevice` opens it. */
export interface Partition extends PartitionEntry {
  /** From 1 to 4, and from 5 on for logical partitions. */
  readonly number: number;
  readonly bootable: boolean;
}

const SECTOR = 512;
const ENTRIES = 446;
const ENTRY_SIZE = 16;
const SIGNATURE_OFFSET = 510;
const SIGNATURE = 0xaa55;
const BOOTABLE = 0x80;
const GPT = 0xee;
const EXTENDED_TYPES = [0x05, 0x0f, 0x85];
const MOST_LOGICAL = 128;
const MOST_SECTORS = 0xffff_ffff;

function corrupt(reason: string): BlockDeviceError {
  return new BlockDeviceError("CORRUPT", `the partition table is damaged: ${reason}`);
}

function expectSuccess(status: number, action: string): void {
  if (status < 0)
    throw new BlockDeviceError("IO_ERROR", `${action} the partition table failed with status ${status}`);
}

function roundUp(length: number, unit: number): number {
  return length + ((unit - (length % unit)) % unit);
}

/** Returns undefined if the sector holds no table. */
function readTable(device: BlockDevice, address: number): DataView | undefined {
  const offset = address % device.readSize;
  const bytes = new Uint8Array(roundUp(offset + SECTOR, device.readSize));
  expectSuccess(device.read(address - offset, bytes), "reading");
  const table = new DataView(bytes.buffer, offset, SECTOR);
  if (table.getUint16(SIGNATURE_OFFSET, true) !== SIGNATURE) return undefined;
  // The first sector of a FAT volume has the same signature, and may have text here.
  for (let slot = 0; slot < 4; slot++) {
    if ((table.getUint8(ENTRIES + slot * ENTRY_SIZE) & ~BOOTABLE) !== 0) return undefined;
  }
  return table;
}

/** The entry's first sector counts from `base`. */
function entryOf(table: DataView, slot: number, base: number, number: number): Partition | undefined {
  const at = ENTRIES + slot * ENTRY_SIZE;
  const type = table.getUint8(at + 4);
  const address = base + table.getUint32(at + 8, true) * SECTOR;
  const size = table.getUint32(at + 12, true) * SECTOR;
  if (type === 0 || size === 0) return undefined;
  return { number, type, address, size, bootable: table.getUint8(at) === BOOTABLE };
}

function findOverlap(extents: readonly Extent[]): string | undefined {
  for (let index = 0; index < extents.length; index++) {
    const one = extents[index];
    for (const other of extents.slice(index + 1)) {
      if (one.address >= other.address + other.size || other.address >= one.address + one.size) continue;
      return `what starts at ${hex(one.address)} overlaps what starts at ${hex(other.address)}`;
    }
  }
  return undefined;
}

/** Each logical partition has a table of its own, whose second entry leads to the next. */
function readLogical(device: BlockDevice, extended: Extent, firstNumber: number): Partition[] {
  const partitions: Partition[] = [];
  const tables: Extent[] = [];
  const isInside = (extent: Extent): boolean =>
    extent.address + extent.size <= extended.address + extended.size;
  for (let address: number | undefined = extended.address; address !== undefined; ) {
    if (tables.length === MOST_LOGICAL)
      throw corrupt(`a loop, or more than ${MOST_LOGICAL} logical partitions`);
    const own = { address, size: SECTOR };
    const table: DataView | undefined = isInside(own) ? readTable(device, address) : undefined;
    // An extended partition that has never been used need not have a table.
    if (table === undefined && tables.length === 0) break;
    if (table === undefined) throw corrupt(`no table of a logical partition at ${hex(address)}`);
    tables.push(own);
    const partition = entryOf(table, 0, address, firstNumber + partitions.length);
    if (partition !== undefined) {
      if (!isInside(partition))
        throw corrupt(`partition ${partition.number} runs past the extended partition`);
      partitions.push(partition);
    }
    const next: Partition | undefined = entryOf(table, 1, extended.address, 0);
    address = next !== undefined && EXTENDED_TYPES.includes(next.type) ? next.address : undefined;
  }
  const overlap = findOverlap([...tables, ...partitions]);
  if (overlap !== undefined) throw corrupt(overlap);
  return partitions;
}

/** The partitions in a device's master boot record, with the logical ones in place of an extended one. */
export function readPartitions(device: BlockDevice): Partition[] {
  const table = device.size < SECTOR ? undefined : readTable(device, 0);
  const primary: Partition[] = [];
  for (let slot = 0; table !== undefined && slot < 4; slot++) {
    const partition = entryOf(table, slot, 0, slot + 1);
    if (partition === undefined) continue;
    if (partition.type === GPT)
      throw new BlockDeviceError("UNSUPPORTED", "the device has a GUID partition table");
    const end = partition.address + partition.size;
    if (end > device.size)
      throw corrupt(`partition ${slot + 1} ends at ${end}, on a device of ${device.size} bytes`);
    primary.push(partition);
  }
  const overlap = findOverlap([{ address: 0, size: SECTOR }, ...primary]);
  if (overlap !== undefined) throw corrupt(overlap);

  const logical: Partition[] = [];
  for (const partition of primary) {
    if (!EXTENDED_TYPES.includes(partition.type)) continue;
    for (const each of readLogical(device, partition, 5 + logical.length)) logical.push(each);
  }
  return [...primary.filter((partition) => !EXTENDED_TYPES.includes(partition.type)), ...logical];
}

function checkEntry(device: BlockDevice, entry: PartitionEntry, number: number, tableEnd: number): void {
  const { type, address, size } = entry;
  const refuse = (reason: string): BlockDeviceError => invalidArgument(`partition ${number} ${reason}`);
  if ((type & 0xff) !== type || type === 0 || type === GPT || EXTENDED_TYPES.includes(type)) {
    throw refuse(`has the type ${type}, which is not that of a primary partition`);
  }
  if (size === 0 || !fits(address, size, Math.min(device.size, MOST_SECTORS * SECTOR), SECTOR)) {
    throw refuse(`is ${size} bytes at ${address}, which are not whole 512-byte blocks of the device`);
  }
  if (address < tableEnd) throw refuse(`starts at ${address}, but the table's sectors end at ${tableEnd}`);
  if (!isSectorBoundary(device, address) || !isSectorBoundary(device, address + size)) {
    throw refuse("starts or ends inside a sector");
  }
}

/** Cylinder, head and sector, for 255 heads of 63 sectors. Beyond their range, they hold their highest value. */
function putPosition(table: DataView, at: number, sector: number): void {
  const reachable = Math.min(sector, 1024 * 255 * 63 - 1);
  const cylinder = Math.floor(reachable / (255 * 63));
  table.setUint8(at, Math.floor(reachable / 63) % 255);
  table.setUint8(at + 1, ((reachable % 63) + 1) | ((cylinder >> 8) << 6));
  table.setUint8(at + 2, cylinder & 0xff);
}

/**
 * Replaces the master boot record with one of up to four primary partitions, and syncs. It keeps the old one's boot
 * code and disk ID, and erases the rest of its sector. A power cut meanwhile can leave no table.
 */
export function writePartitions(device: BlockDevice, entries: readonly PartitionEntry[]): void {
  if (entries.length > 4) throw invalidArgument(`a table holds 4 partitions, not ${entries.length}`);
  if (device.size < SECTOR) throw invalidArgument(`a device of ${device.size} bytes cannot hold a table`);
  let tableEnd = 0;
  while (tableEnd < SECTOR) tableEnd += device.eraseSize(tableEnd);
  for (let slot = 0; slot < entries.length; slot++) checkEntry(device, entries[slot], slot + 1, tableEnd);
  const overlap = findOverlap(entries);
  if (overlap !== undefined) throw invalidArgument(overlap);

  const bytes = new Uint8Array(roundUp(SECTOR, device.programSize));
  const table = new DataView(bytes.buffer);
  const old = readTable(device, 0);
  for (let at = 0; old !== undefined && at < ENTRIES; at++) bytes[at] = old.getUint8(at);
  for (let slot = 0; slot < entries.length; slot++) {
    const at = ENTRIES + slot * ENTRY_SIZE;
    const first = Math.floor(entries[slot].address / SECTOR);
    const count = Math.floor(entries[slot].size / SECTOR);
    table.setUint8(at, entries[slot].bootable ? BOOTABLE : 0);
    putPosition(table, at + 1, first);
    table.setUint8(at + 4, entries[slot].type);
    putPosition(table, at + 5, first + count - 1);
    table.setUint32(at + 8, first, true);
    table.setUint32(at + 12, count, true);
  }
  table.setUint16(SIGNATURE_OFFSET, SIGNATURE, true);
  expectSuccess(device.erase(0, tableEnd) || device.program(0, bytes) || device.sync(), "writing");
}
