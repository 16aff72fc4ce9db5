import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";

/** Counts the calls that pass through to another device, and the bytes of those that succeed. */
export class ProfilingBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
  reads = 0;
  programs = 0;
  erases = 0;
  syncs = 0;
  bytesRead = 0;
  bytesProgrammed = 0;
  bytesErased = 0;
  readonly #device: BlockDevice;

  constructor(device: BlockDevice) {
    this.#device = device;
    this.size = device.size;
    this.readSize = device.readSize;
    this.programSize = device.programSize;
    this.erasedValue = device.erasedValue;
  }

  resetCounts(): void {
    this.reads = 0;
    this.programs = 0;
    this.erases = 0;
    this.syncs = 0;
    this.bytesRead = 0;
    this.bytesProgrammed = 0;
    this.bytesErased = 0;
  }

  eraseSize(address: number): number {
    return this.#device.eraseSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    this.reads++;
    const status = this.#device.read(address, buffer);
    if (status === StorageStatus.ok) this.bytesRead += buffer.length;
    return status;
  }

  program(address: number, bytes: Uint8Array): number {
    this.programs++;
    const status = this.#device.program(address, bytes);
    if (status === StorageStatus.ok) this.bytesProgrammed += bytes.length;
    return status;
  }

  erase(address: number, size: number): number {
    this.erases++;
    const status = this.#device.erase(address, size);
    if (status === StorageStatus.ok) this.bytesErased += size;
    return status;
  }

  sync(): number {
    this.syncs++;
    return this.#device.sync();
  }
}
