import { type Bus, type Clock, Status } from "@solder-os/hal";
import { allowEccFailures } from "@solder-os/targets-cortex-m";
import * as g0 from "../families/g0/registers.js";
import * as l4 from "../families/l4/registers.js";
import { field } from "../fields.js";
import { FLASH, FLASH_CR, FLASH_SR } from "../g0-l4-registers.js";
import { enableClock } from "../rcc.js";
import { FLASH_ACR } from "../registers.js";
import { FLASH_START, PagedFlash } from "./flash.js";

/** It is the same in both families. */
const BASE = g0.BASE.FLASH;
const ERRORS =
  FLASH_SR.OPERR |
  FLASH_SR.PROGERR |
  FLASH_SR.WRPERR |
  FLASH_SR.PGAERR |
  FLASH_SR.SIZERR |
  FLASH_SR.PGSERR |
  FLASH_SR.MISERR |
  FLASH_SR.FASTERR;
const PAGE_BYTES = 2048;

/** Whether the flash is split in two halves, which number their pages apart. */
export type Banks = "one" | "two" | "by option";

function wordAt(bytes: Uint8Array, index: number): number {
  return bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16) | (bytes[index + 3] << 24);
}

/** It takes eight bytes at a time, with a code that corrects errors. So they can be programmed only once. */
abstract class DoubleWordFlash extends PagedFlash {
  readonly programSize = 8;
  protected readonly banks: Banks;

  constructor(bus: Bus, clock: Clock, size: number, sectorBytes: number, banks: Banks) {
    super(bus, clock, size, sectorBytes);
    this.banks = banks;
  }

  protected abstract awaitIdle(): boolean;
  protected abstract get cacheResets(): number;

  override read(address: number, buffer: Uint8Array): number {
    allowEccFailures(this.bus, true);
    const status = super.read(address, buffer);
    allowEccFailures(this.bus, false);
    return status;
  }

  protected write(address: number, bytes: Uint8Array): number {
    const { bus } = this;
    if (!this.awaitIdle()) return Status.timedOut;
    if (!this.#unlock()) return Status.ioError;
    const access = this.#begin(FLASH_CR.PG);
    let status: number = Status.ok;
    for (let index = 0; index < bytes.length && status === Status.ok; index += 8) {
      const low = wordAt(bytes, index);
      const high = wordAt(bytes, index + 4);
      // Programmed, these would still read as erased, but could not be programmed again.
      if ((low & high) === -1) continue;
      bus.write32(address + index, low);
      bus.write32(address + index + 4, high);
      status = this.#complete();
    }
    return this.#lock(access, status);
  }

  /** `secondBank` is CR's bit for that, or 0 if there is one bank. The first of swapped banks lies above the second. */
  protected erasePage(address: number, pageBytes: number, secondBank: number, isSwapped: boolean): number {
    const bankBytes = secondBank === 0 ? this.size : this.size >> 1;
    const offset = (address - FLASH_START) | 0;
    const isUpper = offset >= bankBytes;
    const bank = isUpper !== isSwapped ? secondBank : 0;
    const page = (isUpper ? offset - bankBytes : offset) >>> (31 - Math.clz32(pageBytes));
    const control = FLASH_CR.PER | bank | field(FLASH_CR.PNB, page);
    if (!this.awaitIdle()) return Status.timedOut;
    if (!this.#unlock()) return Status.ioError;
    const access = this.#begin(control);
    this.bus.write32(BASE + FLASH.CR, control | FLASH_CR.STRT);
    return this.#lock(access, this.#complete());
  }

  protected hasOption(mask: number): boolean {
    return (this.bus.read32(BASE + FLASH.OPTR) & mask) !== 0;
  }

  #unlock(): boolean {
    return this.unlock(BASE + FLASH.KEYR, BASE + FLASH.CR, FLASH_CR.LOCK);
  }

  /** Returns ACR as it was. The data cache stays off meanwhile, as in ST's driver. */
  #begin(control: number): number {
    const { bus } = this;
    const access = bus.read32(BASE + FLASH.ACR);
    bus.write32(BASE + FLASH.ACR, access & ~FLASH_ACR.DCEN);
    bus.write32(BASE + FLASH.SR, ERRORS);
    bus.write32(BASE + FLASH.CR, control);
    return access;
  }

  #complete(): number {
    if (!this.awaitIdle()) return Status.timedOut;
    return (this.bus.read32(BASE + FLASH.SR) & ERRORS) === 0 ? Status.ok : Status.ioError;
  }

  #lock(access: number, status: number): number {
    // A write to CR would stall the bus, or fault, for as long as the flash is busy.
    if (status !== Status.timedOut) this.bus.write32(BASE + FLASH.CR, FLASH_CR.LOCK);
    this.resetCaches(BASE + FLASH.ACR, access, this.cacheResets);
    return status;
  }
}

export class G0Flash extends DoubleWordFlash {
  protected get cacheResets(): number {
    return g0.FLASH_ACR.ICRST;
  }

  protected awaitIdle(): boolean {
    const status = BASE + FLASH.SR;
    return (
      this.awaitClear(status, FLASH_SR.BSY) &&
      this.awaitClear(status, g0.FLASH_SR.BSY2) &&
      this.awaitClear(status, g0.FLASH_SR.CFGBSY)
    );
  }

  protected eraseSector(address: number): number {
    const hasTwo =
      this.banks === "two" || (this.banks === "by option" && this.hasOption(g0.FLASH_OPTR.DUAL_BANK));
    const isSwapped = hasTwo && !this.hasOption(g0.FLASH_OPTR.nSWAP_BANK);
    return this.erasePage(address, PAGE_BYTES, hasTwo ? g0.FLASH_CR.BKER : 0, isSwapped);
  }
}

export class L4Flash extends DoubleWordFlash {
  protected get cacheResets(): number {
    return FLASH_ACR.ICRST | FLASH_ACR.DCRST;
  }

  protected awaitIdle(): boolean {
    return this.awaitClear(BASE + FLASH.SR, FLASH_SR.BSY);
  }

  /** An option halves the L4+'s pages. Its sectors are then two pages, so that what is stored keeps its geometry. */
  protected eraseSector(address: number): number {
    const isPlus = this.sectorBytes > PAGE_BYTES;
    const isHalved = isPlus && this.hasOption(l4.FLASH_OPTR.DBANK);
    const isSplit =
      this.banks === "two" || (this.banks === "by option" && this.hasOption(l4.FLASH_OPTR.DUALBANK));
    const secondBank = isSplit && isPlus === isHalved ? l4.FLASH_CR.BKER : 0;
    const isSwapped = secondBank !== 0 && this.#isSwapped();
    const pageBytes = isHalved ? this.sectorBytes >> 1 : this.sectorBytes;
    const status = this.erasePage(address, pageBytes, secondBank, isSwapped);
    if (status !== Status.ok || !isHalved) return status;
    return this.erasePage(address + pageBytes, pageBytes, secondBank, isSwapped);
  }

  #isSwapped(): boolean {
    enableClock(this.bus, l4.BASE.RCC + l4.RCC.APB2ENR, l4.RCC_APB2ENR.SYSCFGEN);
    return (this.bus.read32(l4.BASE.SYSCFG + l4.SYSCFG.MEMRMP) & l4.SYSCFG_MEMRMP.FB_MODE) !== 0;
  }
}
