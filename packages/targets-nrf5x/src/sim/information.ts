import { RegisterBlock, type RegisterSpec } from "@solder-os/sim";
import { BASE, UICR, UICR_APPROTECT } from "../registers/nrf52.js";
import { FICR as IDENTITY } from "../registers/radio.js";
import { FICR, FICR_BASE, FICR_PART } from "../registers/unnamed.js";
import type { ChipModel } from "./chip.js";
import type { NvmcModel } from "./data.js";

const ERASED = 0xffff_ffff;
const LATE_REVISION = { nRF52832: 7, nRF52833: 1, nRF52840: 5 } as const;

function constant(offset: number, reset: number): RegisterSpec {
  return { offset, reset, access: "read-only" };
}

function addUserInformation({ machine, spec }: ChipModel, nvmc: NvmcModel): void {
  const resetPin = spec.chip.name === "nRF52832" ? 21 : 18;
  const word = (name: keyof typeof UICR, reset: number): RegisterSpec => ({
    offset: UICR[name],
    reset,
    write(value, previous) {
      nvmc.beginWrite();
      block.set(name, (value & previous) >>> 0);
    },
  });
  const registers = {
    PSELRESET0: word("PSELRESET0", resetPin),
    PSELRESET1: word("PSELRESET1", resetPin),
    APPROTECT: word("APPROTECT", UICR_APPROTECT.PALL_HwDisabled),
    NFCPINS: word("NFCPINS", ERASED),
  };
  const block = new RegisterBlock<string>({ name: "UICR", base: BASE.UICR, size: 0x1000, registers });
  machine.bus.map(block);
  nvmc.onEraseUicr(() => {
    for (const name of Object.keys(registers)) block.set(name, ERASED);
  });
}

/** The FICR and UICR of an nRF52 of a late revision, on which a DK's firmware has run before. The ID and the trims are made up. */
export function addInformation(chip: ChipModel, nvmc: NvmcModel): void {
  const name = chip.spec.chip.name as keyof typeof FICR_PART;
  const registers = {
    DEVICEID0: constant(IDENTITY.DEVICEID0, 0x89ab_cdef),
    DEVICEID1: constant(IDENTITY.DEVICEID1, 0x0123_4567),
    PART: constant(FICR.PART, FICR_PART[name]),
    REVISION: constant(FICR.REVISION, LATE_REVISION[name]),
    RC_TRIM: constant(FICR.RC_TRIM, 0xffff_bfff),
    RAM_TRIM: constant(FICR.RAM_TRIM, 0xffff_fffc),
  };
  chip.machine.bus.map(new RegisterBlock({ name: "FICR", base: FICR_BASE, size: 0x1000, registers }));
  addUserInformation(chip, nvmc);
}
