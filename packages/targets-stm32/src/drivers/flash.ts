import { type Bus, type Clock, type FlashPort, type FlashRange, Status } from "@solder-os/hal";
import { locateFirmware } from "@solder-os/targets-cortex-m";
import { FLASH_ACR } from "../registers.js";
import { waitWhile } from "../waiting.js";

export const FLASH_START = 0x0800_0000;
export const FlashKey = { first: 0x4567_0123, second: 0xcdef_89ab } as const;
/** Well above the erase of the largest sector. */
const TIMEOUT_US = 5_000_000;

/** What every family's flash has in common. The core stalls, interrupts and all, while its bank is busy. */
export abstract class Stm32Flash implements FlashPort {
  readonly start = FLASH_START;
  readonly size: number;
  readonly erasedValue = 0xff;
  abstract readonly programSize: number;
  protected readonly bus: Bus;
  protected readonly clock: Clock;

  constructor(bus: Bus, clock: Clock, size: number) {
    this.bus = bus;
    this.clock = clock;
    this.size = size;
  }

  abstract sectorSize(address: number): number;
  abstract erase(address: number): number;
  /** The range has been checked. */
  protected abstract write(address: number, bytes: Uint8Array): number;

  firmware(): FlashRange {
    return locateFirmware(this.bus, this.start, this.size);
  }

  program(address: number, bytes: Uint8Array): number {
    const isAligned = ((address | bytes.length) & (this.programSize - 1)) === 0;
    if (!isAligned || !this.holds(address, bytes.length)) return Status.invalidArgument;
    const status = this.write(address, bytes);
    if (status !== Status.ok) return status;
    // Not every controller reports that the range was not erased.
    for (let index = 0; index < bytes.length; index++) {
      if (this.bus.read8(address + index) !== bytes[index]) return Status.ioError;
    }
    return Status.ok;
  }

  read(address: number, buffer: Uint8Array): number {
    if (!this.holds(address, buffer.length)) return Status.invalidArgument;
    for (let index = 0; index < buffer.length; index++) buffer[index] = this.bus.read8(address + index);
    return Status.ok;
  }

  protected holds(address: number, length: number): boolean {
    return address >>> 0 === address && address >= this.start && address + length <= this.start + this.size;
  }

  protected awaitClear(register: number, flag: number): boolean {
    return waitWhile(this.bus, this.clock, register, flag, flag, TIMEOUT_US);
  }

  /** Returns false if it stays locked, as it does until a reset once any firmware has given a wrong key. */
  protected unlock(keys: number, control: number, lock: number): boolean {
    if ((this.bus.read32(control) & lock) === 0) return true;
    this.bus.write32(keys, FlashKey.first);
    this.bus.write32(keys, FlashKey.second);
    return (this.bus.read32(control) & lock) === 0;
  }

  /** Empties those caches, which may hold the old contents, and sets ACR to `access`. They must be off for that. */
  protected resetCaches(register: number, access: number, resets: number): void {
    const idle = access & ~(FLASH_ACR.ICEN | FLASH_ACR.DCEN);
    this.bus.write32(register, idle);
    this.bus.write32(register, idle | resets);
    this.bus.write32(register, idle);
    this.bus.write32(register, access);
  }
}

/** A flash whose sectors have one size. */
export abstract class PagedFlash extends Stm32Flash {
  protected readonly sectorBytes: number;

  constructor(bus: Bus, clock: Clock, size: number, sectorBytes: number) {
    super(bus, clock, size);
    this.sectorBytes = sectorBytes;
  }

  protected abstract eraseSector(address: number): number;

  sectorSize(address: number): number {
    return this.holds(address, 1) ? this.sectorBytes : Status.invalidArgument;
  }

  erase(address: number): number {
    if (!this.holds(address, 1) || (address & (this.sectorBytes - 1)) !== 0) return Status.invalidArgument;
    // A clock of 16 bits must be read in each lap of 65 ms, and the stall may last 40 of them.
    this.clock.nowUs();
    const status = this.eraseSector(address);
    if (status !== Status.ok) return status;
    for (let offset = 0; offset < this.sectorBytes; offset += 4) {
      if (~this.bus.read32(address + offset) !== 0) return Status.ioError;
    }
    return Status.ok;
  }
}
