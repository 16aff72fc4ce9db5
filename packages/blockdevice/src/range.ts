import type { BlockDevice } from "@solder-os/kvstore-port";

/** Whole sectors of something larger. */
export interface Extent {
  readonly address: number;
  readonly size: number;
}

export const LONGEST_WALK = 65_536;

/** Whether the range lies within `size` bytes, and is made of whole units. */
export function fits(address: number, length: number, size: number, unit: number): boolean {
  return (
    address >= 0 && length >= 0 && address + length <= size && address % unit === 0 && length % unit === 0
  );
}

/**
 * Whether a sector of any device starts or ends at the address. The port tells only how large a sector is, so this
 * counts them from 0. Where they are too many it gives the benefit of the doubt, and the device's `erase` decides.
 */
export function isSectorBoundary(device: BlockDevice, address: number): boolean {
  if (!fits(address, 0, device.size, device.programSize)) return false;
  if (address === device.size || device.eraseSize(address) === device.programSize) return true;
  let boundary = 0;
  for (let count = 0; boundary < address; count++) {
    if (count === LONGEST_WALK) return true;
    boundary += device.eraseSize(boundary);
  }
  return boundary === address;
}

/** A part of the bytes. Unlike `subarray`, it allocates nothing where the part is the whole. */
export function part(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return length === bytes.length ? bytes : bytes.subarray(start, start + length);
}
