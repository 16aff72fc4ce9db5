import { Status } from "@solder-os/hal";
import { BASE, FLASH, FLASH_CR, FLASH_SR } from "../families/f1/registers.js";
import { FLASH_START, PagedFlash } from "./flash.js";

/** What lies above this has registers of its own, so much further on. */
export const SECOND_BANK = { start: FLASH_START + 0x8_0000, stride: 0x40 } as const;
const ERRORS = FLASH_SR.PGERR | FLASH_SR.WRPRTERR;

function controllerOf(address: number): number {
  return address < SECOND_BANK.start ? BASE.FLASH : BASE.FLASH + SECOND_BANK.stride;
}

export class F1Flash extends PagedFlash {
  readonly programSize = 2;

  protected eraseSector(address: number): number {
    const base = controllerOf(address);
    const status = this.#begin(base, FLASH_CR.PER);
    if (status !== Status.ok) return status;
    this.bus.write32(base + FLASH.AR, address);
    this.bus.write32(base + FLASH.CR, FLASH_CR.PER | FLASH_CR.STRT);
    // BSY comes a cycle after STRT.
    this.bus.read32(base + FLASH.CR);
    return this.#complete(base);
  }

  protected write(address: number, bytes: Uint8Array): number {
    let status: number = Status.ok;
    for (let index = 0; index < bytes.length && status === Status.ok; index += 2) {
      const base = controllerOf(address + index);
      status = this.#begin(base, FLASH_CR.PG);
      if (status !== Status.ok) break;
      this.bus.write16(address + index, bytes[index] | (bytes[index + 1] << 8));
      status = this.#complete(base);
    }
    return status;
  }

  #begin(base: number, operation: number): number {
    if (!this.awaitClear(base + FLASH.SR, FLASH_SR.BSY)) return Status.timedOut;
    if (!this.unlock(base + FLASH.KEYR, base + FLASH.CR, FLASH_CR.LOCK)) return Status.ioError;
    this.bus.write32(base + FLASH.SR, ERRORS);
    this.bus.write32(base + FLASH.CR, operation);
    return Status.ok;
  }

  #complete(base: number): number {
    if (!this.awaitClear(base + FLASH.SR, FLASH_SR.BSY)) return Status.timedOut;
    this.bus.write32(base + FLASH.CR, FLASH_CR.LOCK);
    return (this.bus.read32(base + FLASH.SR) & ERRORS) === 0 ? Status.ok : Status.ioError;
  }
}
