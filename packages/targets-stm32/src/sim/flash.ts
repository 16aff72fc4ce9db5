import { FlashMemory, type Machine, RegisterBlock, SimError } from "@solder-os/sim";
import { FLASH_START } from "../drivers/flash.js";
import { FLASH_CR as TWO_BANK_CR } from "../f429-registers.js";
import { BASE, FLASH, FLASH_ACR, FLASH_CR, FLASH_SR } from "../registers.js";
import { Assumed } from "./currents.js";
import { keyRegister } from "./flash-keys.js";
import { bitsOf, type RccModel } from "./rcc.js";

const PROGRAM_NS = 16e3;
const ERASE_NS_PER_KIB = 8e6;

const sum = (sizes: readonly number[]): number => sizes.reduce((total, size) => total + size, 0);

/** The banks list their sectors, in KiB. */
export function mapFlash(
  machine: Machine,
  rcc: RccModel,
  banks: readonly (readonly number[])[],
): FlashMemory {
  function requireIdle(): void {
    if (flash.has("SR", FLASH_SR.BSY)) throw new SimError("the flash is busy");
  }
  function work(durationNs: number): void {
    flash.setBits("SR", FLASH_SR.BSY);
    machine.time.after(durationNs, () => flash.setBits("SR", FLASH_SR.BSY, false));
  }
  function erase(): void {
    const sector = flash.field("CR", FLASH_CR.SNB);
    const bank = flash.field("CR", TWO_BANK_CR.SNB) >> 4;
    const size = banks[bank]?.[sector];
    if (!flash.has("CR", FLASH_CR.SER) || size === undefined) throw new SimError("no sector is selected");
    const start = sum([...banks.slice(0, bank).flat(), ...banks[bank].slice(0, sector)]) * 1024;
    flash.setBits("CR", FLASH_CR.STRT, false);
    memory.erase(start, size * 1024);
    work(size * ERASE_NS_PER_KIB);
  }
  const memory = new FlashMemory({
    base: FLASH_START,
    size: sum(banks.flat()) * 1024,
    beforeWrite(_offset, bits) {
      requireIdle();
      if (!flash.has("CR", FLASH_CR.PG)) throw new SimError("FLASH.CR.PG is clear");
      if (bits !== 8 << flash.field("CR", FLASH_CR.PSIZE))
        throw new SimError("its width is not FLASH.CR.PSIZE");
      work(PROGRAM_NS);
    },
  });
  const flash: RegisterBlock = new RegisterBlock<string>({
    name: "FLASH",
    base: BASE.FLASH,
    size: 0x400,
    registers: {
      ACR: {
        offset: FLASH.ACR,
        bits: bitsOf(FLASH_ACR),
        write(value, previous) {
          const resets = value & (FLASH_ACR.ICRST | FLASH_ACR.DCRST);
          if (resets && previous & (FLASH_ACR.ICEN | FLASH_ACR.DCEN)) throw new SimError("the caches are on");
          rcc.flashAccess = value;
        },
      },
      KEYR: keyRegister(FLASH.KEYR, FLASH_CR.LOCK, () => flash),
      SR: {
        offset: FLASH.SR,
        bits: bitsOf(FLASH_SR),
        readOnlyBits: FLASH_SR.BSY,
        clearedByOne: ~FLASH_SR.BSY,
      },
      CR: {
        offset: FLASH.CR,
        reset: FLASH_CR.LOCK,
        bits: bitsOf(FLASH_CR) | TWO_BANK_CR.SNB,
        write(value, previous) {
          if (previous & FLASH_CR.LOCK) throw new SimError("the register is locked");
          requireIdle();
          if (value & FLASH_CR.STRT) erase();
        },
      },
    },
  });
  machine.power.addLoad("flash writing", () => (flash.has("SR", FLASH_SR.BSY) ? Assumed.flashMicroamps : 0));
  machine.bus.map(flash);
  return machine.bus.map(memory);
}
