// Where each store lies. As in Mbed's configuration, a size or an address of 0 stands for the default.

import { type BlockDevice, KVStoreError, StorageStatus } from "@solder-os/kvstore-port";
import { checkCount } from "../values.js";
import { Slice } from "./slice.js";

/** The chip's own flash, by bus address: what `board.flash()` returns. */
export interface InternalFlash {
  readonly start: number;
  readonly size: number;
  readonly programSize: number;
  readonly erasedValue: number;
  firmware(): { readonly start: number; readonly end: number };
  sectorSize(address: number): number;
  erase(address: number): number;
  program(address: number, bytes: Uint8Array): number;
  read(address: number, buffer: Uint8Array): number;
}

/**
 * "after-application" is the first sector that the running image leaves free, so it moves with the image's size.
 * With "end-of-flash" the store ends where the flash does. Without a size, that is where Mbed OS 6 keeps its own.
 */
export type InternalAddress = number | "after-application" | "end-of-flash";

/** Mbed OS 6 gives a store at least this many units of programming. */
const LEAST_PAGES = 14;

function describe(start: number, end: number): string {
  return `0x${start.toString(16)} to 0x${end.toString(16)}`;
}

/** Its addresses are the bus's. */
function asDevice(flash: InternalFlash): Omit<BlockDevice, "size"> {
  return {
    readSize: 1,
    programSize: flash.programSize,
    erasedValue: flash.erasedValue,
    eraseSize: (address) => flash.sectorSize(address),
    read: (address, buffer) => flash.read(address, buffer),
    program: (address, bytes) => flash.program(address, bytes),
    erase(address, size) {
      let status: number = StorageStatus.ok;
      for (let sector = address; sector < address + size && status >= 0; sector += flash.sectorSize(sector)) {
        status = flash.erase(sector);
      }
      return status;
    },
    sync: () => StorageStatus.ok,
  };
}

/** `origin` and `limit` are the first address of the device and the one after its last. */
function slice(
  device: Omit<BlockDevice, "size">,
  origin: number,
  limit: number,
  start: number,
  end: number,
): Slice {
  const store = `a store from ${describe(start, end)}`;
  if (start < origin || start >= end || end > limit) {
    throw new KVStoreError("INVALID_SIZE", `${store} does not lie within ${describe(origin, limit)}`);
  }
  for (const edge of [start, end]) {
    if (edge === limit || (edge - origin) % device.eraseSize(edge) === 0) continue;
    throw new KVStoreError(
      "INVALID_SIZE",
      `${store} would split a sector of ${device.eraseSize(edge)} bytes`,
    );
  }
  return new Slice(device, start, end - start);
}

/** The last two sectors, or as many pairs of them as hold `leastSize`. */
function lastSectors(flash: InternalFlash, leastSize: number): number {
  const end = flash.start + flash.size;
  const twoSectors = 2 * flash.sectorSize(end - 1);
  const size = Math.max(leastSize, LEAST_PAGES * flash.programSize);
  if (twoSectors > size) return end - twoSectors;
  const start = end - size;
  return start < flash.start ? start : start - (start % (2 * flash.sectorSize(start)));
}

function sectorAfterApplication(flash: InternalFlash): number {
  const { end } = flash.firmware();
  let sector = flash.start;
  while (sector < end && sector < flash.start + flash.size) sector += flash.sectorSize(sector);
  return sector;
}

function startOf(flash: InternalFlash, base: InternalAddress, size: number, leastSize: number): number {
  if (base === "after-application") return sectorAfterApplication(flash);
  if (base === "end-of-flash")
    return size === 0 ? lastSectors(flash, leastSize) : flash.start + flash.size - size;
  checkCount(base, "the internal base address");
  return base;
}

/** Without a size, the store reaches the end of the flash. */
export function placeInternal(
  flash: InternalFlash,
  base: InternalAddress,
  size = 0,
  leastSize = 0,
): BlockDevice {
  checkCount(size, "the internal size");
  const limit = flash.start + flash.size;
  const start = startOf(flash, base, size, leastSize);
  const end = size === 0 ? limit : start + size;
  if (base === "after-application" && (start === limit || end > limit)) {
    throw new KVStoreError("MEDIA_FULL", `the application leaves only ${limit - start} bytes for the store`);
  }
  const device = slice(asDevice(flash), flash.start, limit, start, end);

  const firmware = flash.firmware();
  if (start < firmware.end && firmware.start < end) {
    const application = `the application, ${describe(firmware.start, firmware.end)}`;
    throw new KVStoreError("MEDIA_FULL", `a store from ${describe(start, end)} would overlap ${application}`);
  }
  return device;
}

export function placeExternal(device: BlockDevice, address = 0, size = 0): BlockDevice {
  checkCount(address, "the external base address");
  checkCount(size, "the external size");
  return slice(device, 0, device.size, address, size === 0 ? device.size : address + size);
}
