import fs from "node:fs";
import { BlockDeviceError } from "@solder-os/blockdevice";
import { FileBlockDevice, type FileOptions } from "@solder-os/blockdevice/node";
import { KVStoreError } from "@solder-os/kvstore-port";

function identify(path: string): { id: string; size: number } {
  const { dev, ino, ctimeNs, size } = fs.statSync(path, { bigint: true });
  return { id: `${dev} ${ino} ${ctimeNs}`, size: Number(size) };
}

function inUse(path: string): KVStoreError {
  return new KVStoreError("NOT_READY", `${JSON.stringify(path)} is already open, in this process or another`);
}

/** Opens a file as a device, which locks it. A file that is in use is NOT_READY. */
export function openDevice(path: string, options: FileOptions): FileBlockDevice {
  try {
    return new FileBlockDevice(path, options);
  } catch (error) {
    if (!(error instanceof BlockDeviceError)) throw error;
    const { code, message } = error;
    if (code === "BUSY") throw inUse(path);
    throw new KVStoreError(code === "UNSUPPORTED" ? "FAILED_OPERATION" : "INVALID_ARGUMENT", message);
  }
}

/**
 * Locks a file that exists. Its last holder may have replaced it between our opening and our locking, and we would
 * then hold a file that has no name. So the path must lead to the same file before and after.
 */
export function lockFile(path: string, sectorSize: number, readOnly: boolean): FileBlockDevice {
  const before = identify(path);
  const unit = before.size % sectorSize === 0 ? sectorSize : 1;
  const device = openDevice(path, { eraseSize: unit, readOnly });
  try {
    if (identify(path).id !== before.id) throw inUse(path);
  } catch (error) {
    device.close();
    throw error;
  }
  return device;
}
