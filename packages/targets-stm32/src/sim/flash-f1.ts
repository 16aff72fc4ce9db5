import { FlashMemory, type Machine, RegisterBlock, SimError } from "@solder-os/sim";
import { FLASH_START } from "../drivers/flash.js";
import { SECOND_BANK } from "../drivers/flash-f1.js";
import { BASE, FLASH, FLASH_ACR, FLASH_CR, FLASH_SR } from "../families/f1/registers.js";
import { Assumed } from "./currents.js";
import { keyRegister } from "./flash-keys.js";
import { bitsOf, type RccModel } from "./rcc.js";

// Our estimates.
const PROGRAM_NS = 50e3;
const ERASE_NS = 30e6;

/** The banks list their pages, in KiB. Each has a controller of its own. */
export function mapF1Flash(machine: Machine, rcc: RccModel, banks: readonly (readonly number[])[]): void {
  const pageBytes = banks[0][0] * 1024;
  const bankOf = (address: number): number => Number(address >= SECOND_BANK.start);

  function work(flash: RegisterBlock, durationNs: number): void {
    if (flash.has("SR", FLASH_SR.BSY)) throw new SimError("the flash is busy");
    flash.setBits("SR", FLASH_SR.BSY);
    machine.time.after(durationNs, () => flash.setBits("SR", FLASH_SR.BSY, false));
  }
  const memory: FlashMemory = new FlashMemory({
    base: FLASH_START,
    size: banks.flat().length * pageBytes,
    beforeWrite(offset, bits) {
      const flash = controllers[bankOf(FLASH_START + offset)];
      if (!flash.has("CR", FLASH_CR.PG)) throw new SimError("FLASH.CR.PG is clear");
      if (bits !== 16) throw new SimError("the flash takes only half words");
      if (memory.read(offset, 16) !== 0xffff) flash.setBits("SR", FLASH_SR.PGERR);
      work(flash, PROGRAM_NS);
    },
  });
  const controllers = banks.map((_, bank) => {
    const flash: RegisterBlock = new RegisterBlock<string>({
      name: "FLASH",
      base: BASE.FLASH + bank * SECOND_BANK.stride,
      size: SECOND_BANK.stride,
      registers: {
        ...(bank === 0 && {
          ACR: {
            offset: FLASH.ACR,
            reset: FLASH_ACR.PRFTBE,
            bits: bitsOf(FLASH_ACR),
            write(value: number) {
              rcc.flashAccess = value;
            },
          },
        }),
        KEYR: keyRegister(FLASH.KEYR, FLASH_CR.LOCK, () => flash),
        SR: {
          offset: FLASH.SR,
          bits: bitsOf(FLASH_SR),
          readOnlyBits: FLASH_SR.BSY,
          clearedByOne: ~FLASH_SR.BSY,
        },
        AR: { offset: FLASH.AR },
        CR: {
          offset: FLASH.CR,
          reset: FLASH_CR.LOCK,
          bits: bitsOf(FLASH_CR),
          write(value, previous) {
            if (previous & FLASH_CR.LOCK) throw new SimError("the register is locked");
            if (flash.has("SR", FLASH_SR.BSY)) throw new SimError("the flash is busy");
            if (!(value & FLASH_CR.STRT)) return;
            if (!(value & FLASH_CR.PER) || bankOf(flash.get("AR")) !== bank)
              throw new SimError("no page is selected");
            memory.erase((flash.get("AR") - FLASH_START) & -pageBytes, pageBytes);
            work(flash, ERASE_NS);
          },
        },
      },
    });
    return machine.bus.map(flash);
  });
  const isBusy = (): boolean => controllers.some((flash) => flash.has("SR", FLASH_SR.BSY));
  machine.power.addLoad("flash writing", () => (isBusy() ? Assumed.flashMicroamps : 0));
  machine.bus.map(memory);
}
