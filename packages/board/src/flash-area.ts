import type { Extent } from "@solder-os/blockdevice";
import type { FlashPort } from "@solder-os/hal";
import type { BlockDevice } from "@solder-os/kvstore-port";

/** Whole sectors of the chip's flash. Unlike a `FlashBlockDevice`, it may hold the firmware, and trusts its caller's ranges. */
export class FlashArea implements BlockDevice {
  readonly size: number;
  readonly readSize: number = 1;
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #flash: FlashPort;
  readonly #start: number;
  readonly #onAccess: () => void;

  constructor(flash: FlashPort, extent: Extent, onAccess: () => void) {
    this.size = extent.size;
    this.programSize = flash.programSize;
    this.erasedValue = flash.erasedValue;
    this.#flash = flash;
    this.#start = extent.address;
    this.#onAccess = onAccess;
  }

  eraseSize(address: number): number {
    return this.#flash.sectorSize(this.#start + address);
  }

  read(address: number, buffer: Uint8Array): number {
    this.#onAccess();
    return this.#flash.read(this.#start + address, buffer);
  }

  program(address: number, bytes: Uint8Array): number {
    this.#onAccess();
    return bytes.length === 0 ? 0 : this.#flash.program(this.#start + address, bytes);
  }

  erase(address: number, size: number): number {
    let status = 0;
    for (let sector = address; sector < address + size && status >= 0; sector += this.eraseSize(sector)) {
      this.#onAccess();
      status = this.#flash.erase(this.#start + sector);
    }
    return status;
  }

  sync(): number {
    return 0;
  }
}
