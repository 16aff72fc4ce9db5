import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { checkInteger, FileSystemError } from "./error.js";

/** Whole sectors of a device. A size of 0 stands for all up to its end. */
export function partOf(device: BlockDevice, start = 0, wanted = 0): BlockDevice {
  checkInteger(start, "externalBaseAddress", 0, device.size - 1);
  checkInteger(wanted, "externalSize", 0, device.size - start);
  const size = wanted || device.size - start;
  if (size === device.size) return device;
  for (const address of [start, start + size]) {
    if (address === device.size || address % device.eraseSize(address) === 0) continue;
    throw new FileSystemError("EINVAL", `the address ${address} is within a sector`);
  }
  const within = (address: number, length: number): boolean => address >= 0 && address + length <= size;
  const { invalidArgument } = StorageStatus;
  return {
    size,
    readSize: device.readSize,
    programSize: device.programSize,
    erasedValue: device.erasedValue,
    eraseSize: (address) => (within(address, 1) ? device.eraseSize(start + address) : invalidArgument),
    read: (address, buffer) =>
      within(address, buffer.length) ? device.read(start + address, buffer) : invalidArgument,
    program: (address, bytes) =>
      within(address, bytes.length) ? device.program(start + address, bytes) : invalidArgument,
    erase: (address, length) =>
      within(address, length) ? device.erase(start + address, length) : invalidArgument,
    sync: () => device.sync(),
  };
}
