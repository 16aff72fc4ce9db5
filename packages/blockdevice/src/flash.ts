import type { FlashPort } from "@solder-os/hal";
import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { hex, invalidArgument } from "./error.js";
import { type Extent, fits } from "./range.js";
import { SectorMap } from "./sector-map.js";

/** A part of the chip's own flash, by bus address. One that overlaps the running image is refused. */
export class FlashBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number = 1;
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #flash: FlashPort;
  readonly #start: number;
  readonly #sectors = new SectorMap();

  constructor(flash: FlashPort, extent: Extent) {
    const { address, size } = extent;
    if (size === 0 || !fits(address - flash.start, size, flash.size, 1)) {
      const whole = `${hex(flash.start)} to ${hex(flash.start + flash.size)}`;
      throw invalidArgument(`${size} bytes at ${hex(address)} are not a part of the flash, ${whole}`);
    }
    const end = address + size;
    const firmware = flash.firmware();
    if (address < firmware.end && firmware.start < end) {
      const application = `the application, ${hex(firmware.start)} to ${hex(firmware.end)}`;
      throw invalidArgument(`${size} bytes at ${hex(address)} would overlap ${application}`);
    }
    for (let sector = flash.start; sector < end; ) {
      const sectorSize = flash.sectorSize(sector);
      const next = sector + sectorSize;
      if ((sector < address && address < next) || end < next) {
        const cut = `the ${sectorSize}-byte sector at ${hex(sector)}`;
        throw invalidArgument(`${size} bytes at ${hex(address)} cover only a part of ${cut}`);
      }
      if (sector >= address) this.#sectors.append(sectorSize, sectorSize);
      sector = next;
    }
    this.#flash = flash;
    this.#start = address;
    this.size = size;
    this.programSize = flash.programSize;
    this.erasedValue = flash.erasedValue;
  }

  eraseSize(address: number): number {
    return this.#sectors.sectorSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (!fits(address, buffer.length, this.size, 1)) return StorageStatus.invalidArgument;
    return buffer.length === 0 ? StorageStatus.ok : this.#flash.read(this.#start + address, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, this.programSize)) return StorageStatus.invalidArgument;
    return bytes.length === 0 ? StorageStatus.ok : this.#flash.program(this.#start + address, bytes);
  }

  erase(address: number, size: number): number {
    if (!this.#sectors.isWholeSectors(address, size)) return StorageStatus.invalidArgument;
    for (let sector = address; sector < address + size; sector += this.eraseSize(sector)) {
      const status = this.#flash.erase(this.#start + sector);
      if (status < 0) return status;
    }
    return StorageStatus.ok;
  }

  sync(): number {
    return StorageStatus.ok;
  }
}
