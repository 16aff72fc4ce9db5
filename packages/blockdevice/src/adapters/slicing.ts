import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { hex, invalidArgument } from "../error.js";
import { type Extent, fits, isSectorBoundary } from "../range.js";

/** Some sectors of another device. */
export class SlicingBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
  readonly #device: BlockDevice;
  readonly #start: number;

  constructor(device: BlockDevice, extent: Extent) {
    const { address, size } = extent;
    if (size === 0 || !fits(address, size, device.size, 1)) {
      throw invalidArgument(
        `${size} bytes at ${hex(address)} are not a part of a ${device.size}-byte device`,
      );
    }
    for (const edge of [address, address + size]) {
      if (isSectorBoundary(device, edge)) continue;
      throw invalidArgument(`${hex(edge)} lies inside a sector of ${device.eraseSize(edge)} bytes`);
    }
    this.#device = device;
    this.#start = address;
    this.size = size;
    this.readSize = device.readSize;
    this.programSize = device.programSize;
    this.erasedValue = device.erasedValue;
  }

  eraseSize(address: number): number {
    if (!fits(address, 1, this.size, 1)) return StorageStatus.invalidArgument;
    return this.#device.eraseSize(this.#start + address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (!fits(address, buffer.length, this.size, 1)) return StorageStatus.invalidArgument;
    return this.#device.read(this.#start + address, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, 1)) return StorageStatus.invalidArgument;
    return this.#device.program(this.#start + address, bytes);
  }

  erase(address: number, size: number): number {
    if (!fits(address, size, this.size, 1)) return StorageStatus.invalidArgument;
    return this.#device.erase(this.#start + address, size);
  }

  sync(): number {
    return this.#device.sync();
  }
}
