import { Status } from "@solder-os/hal";
import { FLASH_CR as TWO_BANK_CR } from "../f429-registers.js";
import { field } from "../fields.js";
import { BASE, FLASH, FLASH_ACR, FLASH_CR, FLASH_SR } from "../registers.js";
import { FLASH_START, Stm32Flash } from "./flash.js";

const ERRORS = FLASH_SR.OPERR | FLASH_SR.WRPERR | FLASH_SR.PGAERR | FLASH_SR.PGPERR | FLASH_SR.PGSERR;
const Width = { byte: 0, word: 2 } as const;

/** Only the largest flash has two banks, unless the option bytes have been changed. */
const TWO_BANK_SIZE = 0x20_0000;
const SECOND_BANK_SECTOR = 16;

/** Each bank has four sectors of 16 KiB, one of 64, and the rest of 128. */
function sectorSizeAt(offset: number): number {
  if (offset < 0x1_0000) return 0x4000;
  return offset < 0x2_0000 ? 0x1_0000 : 0x2_0000;
}

/** The erase of a large sector takes up to 2 s. */
export class F4Flash extends Stm32Flash {
  readonly programSize = 1;
  #access = 0;

  sectorSize(address: number): number {
    return this.holds(address, 1) ? sectorSizeAt(address - this.#bankOf(address)) : Status.invalidArgument;
  }

  erase(address: number): number {
    if (!this.holds(address, 1)) return Status.invalidArgument;
    const bank = this.#bankOf(address);
    let sector = bank === this.start ? 0 : SECOND_BANK_SECTOR;
    let start = bank;
    for (; start < address; sector++) start += sectorSizeAt(start - bank);
    if (start !== address) return Status.invalidArgument;
    const control = FLASH_CR.SER | field(TWO_BANK_CR.SNB, sector) | field(FLASH_CR.PSIZE, Width.word);
    if (!this.#awaitIdle()) return Status.timedOut;
    if (!this.#begin(control)) return Status.ioError;
    this.#write(FLASH.CR, control | FLASH_CR.STRT);
    const status = this.#complete();
    this.#lock();
    return status;
  }

  protected write(address: number, bytes: Uint8Array): number {
    if (!this.#awaitIdle()) return Status.timedOut;
    let status: number = Status.ok;
    if (!this.#begin(FLASH_CR.PG | field(FLASH_CR.PSIZE, Width.byte))) return Status.ioError;
    for (let index = 0; index < bytes.length && status === Status.ok; index++) {
      this.bus.write8(address + index, bytes[index]);
      status = this.#complete();
    }
    this.#lock();
    return status;
  }

  /** Where the address's bank starts. */
  #bankOf(address: number): number {
    const second = FLASH_START + TWO_BANK_SIZE / 2;
    return this.size === TWO_BANK_SIZE && address >= second ? second : FLASH_START;
  }

  #begin(control: number): boolean {
    if (!this.unlock(BASE.FLASH + FLASH.KEYR, BASE.FLASH + FLASH.CR, FLASH_CR.LOCK)) return false;
    // An erratum: reading one bank while the other is written can corrupt the data cache.
    this.#access = this.#read(FLASH.ACR);
    this.#write(FLASH.ACR, this.#access & ~FLASH_ACR.DCEN);
    this.#write(FLASH.SR, ERRORS);
    this.#write(FLASH.CR, control);
    return true;
  }

  #awaitIdle(): boolean {
    return this.awaitClear(BASE.FLASH + FLASH.SR, FLASH_SR.BSY);
  }

  #complete(): number {
    if (!this.#awaitIdle()) return Status.timedOut;
    return (this.#read(FLASH.SR) & ERRORS) === 0 ? Status.ok : Status.ioError;
  }

  #lock(): void {
    // A write to CR would stall the bus for as long as the flash is busy.
    if ((this.#read(FLASH.SR) & FLASH_SR.BSY) === 0) this.#write(FLASH.CR, FLASH_CR.LOCK);
    this.resetCaches(BASE.FLASH + FLASH.ACR, this.#access, FLASH_ACR.ICRST | FLASH_ACR.DCRST);
  }

  #read(offset: number): number {
    return this.bus.read32(BASE.FLASH + offset);
  }

  #write(offset: number, value: number): void {
    this.bus.write32(BASE.FLASH + offset, value);
  }
}
