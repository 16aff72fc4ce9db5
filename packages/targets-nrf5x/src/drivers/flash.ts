import { type Bus, type FlashPort, type FlashRange, Status } from "@solder-os/hal";
import { locateFirmware } from "@solder-os/targets-cortex-m";
import { BASE, NVMC, NVMC_CONFIG } from "../registers/common.js";
import { Peripheral } from "./peripheral.js";

/** The core stalls while the NVMC works, interrupts included. */
export class NrfFlash implements FlashPort {
  readonly start = 0;
  readonly size: number;
  readonly programSize = 4;
  readonly erasedValue = 0xff;
  readonly #pageSize: number;
  readonly #nvmc: Peripheral;

  constructor(bus: Bus, size: number, pageSize: number) {
    this.size = size;
    this.#pageSize = pageSize;
    this.#nvmc = new Peripheral(bus, BASE.NVMC);
  }

  firmware(): FlashRange {
    return locateFirmware(this.#nvmc.bus, this.start, this.size);
  }

  sectorSize(address: number): number {
    return this.#holds(address, 1, 1) ? this.#pageSize : Status.invalidArgument;
  }

  erase(address: number): number {
    if (!this.#holds(address, this.#pageSize, this.#pageSize)) return Status.invalidArgument;
    this.#allow(NVMC_CONFIG.WEN_Een);
    this.#nvmc.write(NVMC.ERASEPAGE, address);
    this.#allow(NVMC_CONFIG.WEN_Ren);
    return Status.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    if (!this.#holds(address, bytes.length, this.programSize)) return Status.invalidArgument;
    const { bus } = this.#nvmc;
    let intact = true;
    this.#allow(NVMC_CONFIG.WEN_Wen);
    for (let index = 0; intact && index < bytes.length; index += 4) {
      const word =
        bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16) | (bytes[index + 3] << 24);
      bus.write32(address + index, word);
      this.#waitUntilReady();
      // The NVMC reports no errors, so a worn or unerased word shows only here.
      intact = (bus.read32(address + index) | 0) === word;
    }
    this.#allow(NVMC_CONFIG.WEN_Ren);
    return intact ? Status.ok : Status.ioError;
  }

  read(address: number, buffer: Uint8Array): number {
    if (!this.#holds(address, buffer.length, 1)) return Status.invalidArgument;
    for (let index = 0; index < buffer.length; index++) buffer[index] = this.#nvmc.bus.read8(address + index);
    return Status.ok;
  }

  #holds(address: number, length: number, alignment: number): boolean {
    const aligned = ((address | length) & (alignment - 1)) === 0;
    return aligned && address >>> 0 === address && address + length <= this.size;
  }

  #allow(access: number): void {
    this.#waitUntilReady();
    this.#nvmc.write(NVMC.CONFIG, access);
    this.#waitUntilReady();
  }

  #waitUntilReady(): void {
    while (this.#nvmc.read(NVMC.READY) === 0) {}
  }
}
