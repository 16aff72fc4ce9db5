// Mounting at start-up, with the rules of Mbed's FILESYSTEM storage type.

import type { BlockDevice } from "@solder-os/kvstore-port";
import { alignUp } from "./bytes.js";
import { checkDevice, FileSystemError, hasCode } from "./error.js";
import { type FatFormatOptions, formatFat } from "./fat/format.js";
import { type FatOptions, mountFat } from "./fat/mount.js";
import { checkOptions, type LittlefsOptions, mountLittlefs } from "./littlefs/mount.js";
import {
  defaultBlockSize,
  formatLittlefs,
  type LittlefsFormatOptions,
  tornFormatSize,
} from "./littlefs/superblock.js";
import { partOf } from "./part.js";
import type { MountOptions, Volume } from "./volume.js";

export interface OpenOptions extends MountOptions {
  /** Formats a device that is neither blank nor a volume that mounts, as Mbed always does. */
  readonly formatIfInvalid?: boolean;
  /** Where the volume starts on the device. The default is 0. */
  readonly externalBaseAddress?: number;
  /** The default is all up to the end of the device. */
  readonly externalSize?: number;
}

export interface StorageOptions extends OpenOptions, LittlefsOptions, FatOptions {
  /** The default is FAT on a card, and littlefs on flash. */
  readonly filesystem?: "default" | "FAT" | "LITTLE";
}

/** A card is too large to read in full. Partition tables and volumes show within this much. */
const CARD_SAMPLE = 2 * 1024 * 1024;

function isBlank(device: BlockDevice, isExcused: (address: number) => boolean): boolean {
  const end = device.erasedValue === undefined ? Math.min(device.size, CARD_SAMPLE) : device.size;
  const buffer = new Uint8Array(alignUp(256, device.readSize));
  let blank = device.erasedValue;
  for (let address = 0; address < end; address += buffer.length) {
    const bytes = address + buffer.length > end ? buffer.subarray(0, device.size - address) : buffer;
    checkDevice(device.read(address, bytes), "read", address);
    blank ??= bytes[0] === 0xff ? 0xff : 0;
    for (let index = 0; index < bytes.length; index++) {
      if (bytes[index] !== blank && !isExcused(address + index)) return false;
    }
  }
  return true;
}

function mountOrFormat(
  mount: () => Volume,
  isUnused: () => boolean,
  format: () => void,
  options: OpenOptions,
): Volume {
  try {
    return mount();
  } catch (error) {
    const isInvalid = hasCode(error, "EINVAL") || hasCode(error, "EILSEQ") || hasCode(error, "ENOTSUP");
    if (!isInvalid || options.readOnly) throw error;
    if (!options.formatIfInvalid && (hasCode(error, "ENOTSUP") || !isUnused())) throw error;
  }
  format();
  return mount();
}

/** Mounts littlefs, after formatting the device if it is blank, or if power was lost in its first format. */
export function openLittlefs(
  whole: BlockDevice,
  options: OpenOptions & LittlefsOptions & LittlefsFormatOptions = {},
): Volume {
  const device = partOf(whole, options.externalBaseAddress, options.externalSize);
  // A bad option must not pass for a bad volume.
  checkOptions(options);
  const blockSize = options.blockSize ?? defaultBlockSize(device);
  const isUnused = (): boolean => {
    const torn = [tornFormatSize(device, blockSize, 0), tornFormatSize(device, blockSize, 1)];
    return isBlank(
      device,
      (address) => address < torn[0] || (address >= blockSize && address < blockSize + torn[1]),
    );
  };
  return mountOrFormat(
    () => mountLittlefs(device, options),
    isUnused,
    () => formatLittlefs(device, options),
    options,
  );
}

/** Mounts FAT, after formatting the device if it is blank. */
export function openFat(
  whole: BlockDevice,
  options: OpenOptions & FatOptions & FatFormatOptions = {},
): Volume {
  const device = partOf(whole, options.externalBaseAddress, options.externalSize);
  const isUnused = (): boolean => isBlank(device, () => false);
  return mountOrFormat(
    () => mountFat(device, options),
    isUnused,
    () => formatFat(device, options),
    options,
  );
}

/** Opens the format that suits the device, and so links both. A card is a device with no `erasedValue`. */
export function openStorage(device: BlockDevice, options: StorageOptions = {}): Volume {
  const { filesystem = "default" } = options;
  if (!["default", "FAT", "LITTLE"].includes(filesystem)) {
    throw new FileSystemError("EINVAL", `filesystem is "default", "FAT" or "LITTLE", not "${filesystem}"`);
  }
  const isFat = filesystem === "default" ? device.erasedValue === undefined : filesystem === "FAT";
  return isFat ? openFat(device, options) : openLittlefs(device, options);
}
