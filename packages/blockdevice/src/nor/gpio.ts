import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { Opcode, WRITE_ENABLED } from "./chip.js";
import { GpioNorBus, type GpioNorWiring } from "./gpio-bus.js";
import { type GpioNorPlan, setUp, USUAL_SECTOR } from "./gpio-set-up.js";

export interface GpioNorOptions extends GpioNorWiring {
  /** For a chip that cannot erase 4 KiB everywhere: the size of its sectors in the part that is used. */
  readonly sectorSize?: number;
}

/** A serial NOR flash on plain pins. It is slow, but small enough for a bootloader. */
export class GpioNorBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number = 1;
  readonly programSize: number = 1;
  readonly erasedValue: number = 0xff;
  readonly #bus: GpioNorBus;
  readonly #plan: GpioNorPlan;

  constructor(options: GpioNorOptions) {
    this.#bus = new GpioNorBus(options);
    this.#plan = setUp(this.#bus, options.sectorSize ?? USUAL_SECTOR);
    this.size = this.#plan.size;
  }

  eraseSize(address: number): number {
    return this.#holds(address, 1, 1) ? this.#plan.sectorSize : StorageStatus.invalidArgument;
  }

  read(address: number, buffer: Uint8Array): number {
    if (!this.#holds(address, buffer.length, 1)) return StorageStatus.invalidArgument;
    if (buffer.length === 0) return StorageStatus.ok;
    if (!this.#beginRead(address)) return StorageStatus.ioError;
    for (let index = 0; index < buffer.length; index++) buffer[index] = this.#bus.exchange(0, 8);
    this.#bus.end();
    return StorageStatus.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    if (!this.#holds(address, bytes.length, 1)) return StorageStatus.invalidArgument;
    return this.#change(this.#plan.program, this.#plan.pageSize, address, bytes.length, bytes);
  }

  erase(address: number, size: number): number {
    if (!this.#holds(address, size, this.#plan.sectorSize)) return StorageStatus.invalidArgument;
    return this.#change(this.#plan.erase, this.#plan.sectorSize, address, size, undefined);
  }

  sync(): number {
    return StorageStatus.ok;
  }

  /** As `fits`, whose remainders would bring a kilobyte of division. The unit is a power of two. */
  #holds(address: number, length: number, unit: number): boolean {
    const isWhole = address >>> 0 === address && length >>> 0 === length;
    return isWhole && ((address | length) & (unit - 1)) === 0 && address + length <= this.size;
  }

  /** With no bytes, it erases. It reads each unit back, since a worn or protected chip reports nothing. */
  #change(
    opcode: number,
    unit: number,
    address: number,
    length: number,
    bytes: Uint8Array | undefined,
  ): number {
    const bus = this.#bus;
    for (let done = 0; done < length; ) {
      const at = (address + done) | 0;
      const end = Math.min(length | 0, (done + unit - (at & (unit - 1))) | 0);
      if (!bus.waitUntilIdle()) return StorageStatus.ioError;
      bus.send(Opcode.writeEnable);
      if ((bus.status() & WRITE_ENABLED) === 0) return StorageStatus.ioError;
      bus.begin(opcode, at, this.#plan.addressBits);
      for (let index = done; bytes !== undefined && index < end; index++) bus.exchange(bytes[index], 8);
      bus.end();
      if (!this.#beginRead(at)) return StorageStatus.ioError;
      while (done < end && bus.exchange(0, 8) === (bytes === undefined ? 0xff : bytes[done])) done++;
      bus.end();
      if (done < end) return StorageStatus.ioError;
    }
    return StorageStatus.ok;
  }

  /** A busy chip would ignore the command. */
  #beginRead(address: number): boolean {
    if (!this.#bus.waitUntilIdle()) return false;
    this.#bus.beginRead(this.#plan.read, address, this.#plan.addressBits);
    return true;
  }
}
