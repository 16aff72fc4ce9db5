import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { type Geometry, layOut } from "./geometry.js";
import { fits } from "./range.js";
import type { SectorMap } from "./sector-map.js";

export interface HeapOptions extends Geometry {
  /** The device works on these in place. Without them, it starts erased. */
  readonly bytes?: Uint8Array;
}

/** A device in RAM. */
export class HeapBlockDevice implements BlockDevice {
  readonly bytes: Uint8Array;
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #sectors: SectorMap;

  constructor(options: HeapOptions) {
    const layout = layOut(options, options.bytes?.length);
    this.#sectors = layout.sectors;
    this.size = layout.sectors.size;
    this.readSize = layout.readSize;
    this.programSize = layout.programSize;
    this.erasedValue = layout.erasedValue;
    this.bytes = options.bytes ?? new Uint8Array(this.size).fill(this.erasedValue);
  }

  eraseSize(address: number): number {
    return this.#sectors.sectorSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (!fits(address, buffer.length, this.size, this.readSize)) return StorageStatus.invalidArgument;
    buffer.set(this.bytes.subarray(address, address + buffer.length));
    return StorageStatus.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, this.programSize)) return StorageStatus.invalidArgument;
    this.bytes.set(bytes, address);
    return StorageStatus.ok;
  }

  erase(address: number, size: number): number {
    if (!this.#sectors.isWholeSectors(address, size)) return StorageStatus.invalidArgument;
    this.bytes.fill(this.erasedValue, address, address + size);
    return StorageStatus.ok;
  }

  sync(): number {
    return StorageStatus.ok;
  }
}
