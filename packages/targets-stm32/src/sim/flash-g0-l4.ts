import { FlashMemory, type Machine, RegisterBlock, SimError } from "@solder-os/sim";
import { FLASH_START } from "../drivers/flash.js";
import * as g0 from "../families/g0/registers.js";
import * as l4 from "../families/l4/registers.js";
import { PLUS } from "../families/l4/solver.js";
import { FLASH, FLASH_CR, FLASH_SR } from "../g0-l4-registers.js";
import { FLASH_ACR } from "../registers.js";
import type { BoardSpec } from "./chip.js";
import { Assumed } from "./currents.js";
import { keyRegister } from "./flash-keys.js";
import { bitsOf, type RccModel } from "./rcc.js";

// Our estimates.
const PROGRAM_NS = 85e3;
const ERASE_NS = 22e6;

interface Variant {
  readonly size: number;
  readonly pageBytes: number;
  /** CR's bit for the second half, or 0. */
  readonly secondBank: number;
  readonly options: number;
  readonly accessBits: number;
  /** The bits of ACR that are set from the reset, and must stay so. */
  readonly keptAccess: number;
}

function mapFlash(machine: Machine, rcc: RccModel, variant: Variant): void {
  const { size, pageBytes, secondBank, keptAccess } = variant;
  let firstWord: number | undefined;

  function requireIdle(): void {
    if (flash.has("SR", FLASH_SR.BSY)) throw new SimError("the flash is busy");
  }
  function work(durationNs: number): void {
    flash.setBits("SR", FLASH_SR.BSY);
    machine.time.after(durationNs, () => flash.setBits("SR", FLASH_SR.BSY, false));
  }
  function erase(): void {
    const bankBytes = secondBank ? size / 2 : size;
    const offset = flash.field("CR", FLASH_CR.PNB) * pageBytes;
    if (!flash.has("CR", FLASH_CR.PER) || offset >= bankBytes) throw new SimError("no page is selected");
    flash.setBits("CR", FLASH_CR.STRT, false);
    memory.erase(offset + (flash.has("CR", secondBank) ? bankBytes : 0), pageBytes);
    work(ERASE_NS);
  }
  const memory: FlashMemory = new FlashMemory({
    base: FLASH_START,
    size,
    beforeWrite(offset, bits) {
      requireIdle();
      if (!flash.has("CR", FLASH_CR.PG)) throw new SimError("FLASH.CR.PG is clear");
      const isInOrder = firstWord === undefined ? offset % 8 === 0 : offset === firstWord + 4;
      if (bits !== 32 || !isInOrder) throw new SimError("the flash takes only both words of an aligned pair");
      if (memory.read(offset, 32) !== 0xffff_ffff) flash.setBits("SR", FLASH_SR.PROGERR);
      if (firstWord !== undefined) work(PROGRAM_NS);
      firstWord = firstWord === undefined ? offset : undefined;
    },
  });
  const flash: RegisterBlock = new RegisterBlock<string>({
    name: "FLASH",
    base: g0.BASE.FLASH,
    size: 0x400,
    registers: {
      ACR: {
        offset: FLASH.ACR,
        reset: keptAccess,
        bits: variant.accessBits,
        write(value, previous) {
          const resets = value & (FLASH_ACR.ICRST | FLASH_ACR.DCRST);
          if (resets && previous & (FLASH_ACR.ICEN | FLASH_ACR.DCEN)) throw new SimError("the caches are on");
          if (~value & keptAccess) throw new SimError("that locks the debugger out");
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
        bits: bitsOf(FLASH_CR) | secondBank,
        write(value, previous) {
          if (previous & FLASH_CR.LOCK) throw new SimError("the register is locked");
          requireIdle();
          if (value & FLASH_CR.STRT) erase();
        },
      },
      OPTR: { offset: FLASH.OPTR, reset: variant.options, access: "read-only" },
    },
  });
  machine.power.addLoad("flash writing", () => (flash.has("SR", FLASH_SR.BSY) ? Assumed.flashMicroamps : 0));
  machine.bus.map(flash);
  machine.bus.map(memory);
}

function sizeOf({ banks }: BoardSpec): number {
  return banks.flat().reduce((total, size) => total + size * 1024, 0);
}

/** Where an option can split the flash, it does. */
export function mapG0Flash(machine: Machine, rcc: RccModel, board: BoardSpec): void {
  const size = sizeOf(board);
  mapFlash(machine, rcc, {
    size,
    pageBytes: 2048,
    secondBank: size > 128 * 1024 ? g0.FLASH_CR.BKER : 0,
    options: bitsOf(g0.FLASH_OPTR),
    accessBits: bitsOf(g0.FLASH_ACR),
    keptAccess: g0.FLASH_ACR.DBG_SWEN,
  });
}

export function mapL4Flash(machine: Machine, rcc: RccModel, board: BoardSpec): void {
  const isPlus = PLUS.test(board.chip);
  mapFlash(machine, rcc, {
    size: sizeOf(board),
    pageBytes: isPlus ? 4096 : 2048,
    secondBank: isPlus || board.banks.length > 1 ? l4.FLASH_CR.BKER : 0,
    options: bitsOf(l4.FLASH_OPTR),
    accessBits: bitsOf(FLASH_ACR),
    keptAccess: 0,
  });
}
