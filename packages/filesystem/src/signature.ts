import type { BlockDevice } from "@solder-os/kvstore-port";
import { alignUp, hasText } from "./bytes.js";
import { checkDevice, FileSystemError } from "./error.js";

/** Reads at any alignment. What lies outside the device reads as zeros. */
export function peek(device: BlockDevice, address: number, length: number): Uint8Array {
  const skipped = address % device.readSize;
  const start = address - skipped;
  const bytes = new Uint8Array(alignUp(skipped + length, device.readSize));
  if (start < device.size) {
    checkDevice(device.read(start, bytes.subarray(0, device.size - start)), "read", start);
  }
  return bytes.subarray(skipped, skipped + length);
}

export function hasBootSignature(sector: Uint8Array): boolean {
  return sector[510] === 0x55 && sector[511] === 0xaa;
}

export function isLittlefs2(block: Uint8Array): boolean {
  return hasText(block, 8, "littlefs");
}

export function isLittlefs1(block: Uint8Array): boolean {
  return !isLittlefs2(block) && hasText(block, 40, "littlefs");
}

export function unsupported(name: string): FileSystemError {
  return new FileSystemError("ENOTSUP", `the device holds ${name}, which is not supported`);
}

/** Throws if a volume's first 512 bytes are those of a format that we know, and do not read. */
export function refuseOtherFormats(sector: Uint8Array): void {
  if (isLittlefs2(sector)) return;
  if (hasText(sector, 3, "EXFAT   ")) throw unsupported("exFAT");
  if (hasText(sector, 3, "NTFS    ")) throw unsupported("NTFS");
  if (isLittlefs1(sector)) throw unsupported("littlefs 1");
  if (!hasBootSignature(sector)) return;
  for (let entry = 446; entry < 510; entry += 16) {
    const isProtective = (sector[entry] & 0x7f) === 0 && sector[entry + 4] === 0xee;
    if (isProtective) throw unsupported("a GUID partition table (GPT)");
  }
}
