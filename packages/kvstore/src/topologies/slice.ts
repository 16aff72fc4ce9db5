import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";

/** Whole sectors of another device. */
export class Slice implements BlockDevice {
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
  readonly #device: Omit<BlockDevice, "size">;
  readonly #start: number;

  constructor(device: Omit<BlockDevice, "size">, start: number, size: number) {
    this.size = size;
    this.readSize = device.readSize;
    this.programSize = device.programSize;
    this.erasedValue = device.erasedValue;
    this.#device = device;
    this.#start = start;
  }

  eraseSize(address: number): number {
    if (!this.#holds(address, 1)) return StorageStatus.invalidArgument;
    return this.#device.eraseSize(this.#start + address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (!this.#holds(address, buffer.length)) return StorageStatus.invalidArgument;
    return this.#device.read(this.#start + address, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    if (!this.#holds(address, bytes.length)) return StorageStatus.invalidArgument;
    return this.#device.program(this.#start + address, bytes);
  }

  erase(address: number, size: number): number {
    if (!this.#holds(address, size)) return StorageStatus.invalidArgument;
    return this.#device.erase(this.#start + address, size);
  }

  sync(): number {
    return this.#device.sync();
  }

  #holds(address: number, length: number): boolean {
    return address >= 0 && address + length <= this.size;
  }
}
