import { RegisterBlock, type RegisterSpec } from "@solder-os/sim";
import { BASE, UICR } from "../registers/nrf52.js";
import { FICR, FICR_BASE, FICR_PART } from "../registers/unnamed.js";
import type { ChipModel } from "./chip.js";

const DEBUGGING_ALLOWED = 0x5a;

function constant(offset: number, reset: number): RegisterSpec {
  return { offset, reset, access: "read-only" };
}

/** The FICR and UICR of an nRF52 of a late revision, which a debugger has unlocked. The trims are made up. */
export function addInformation({ machine, spec }: ChipModel): void {
  const isNrf52832 = spec.chip.name === "nRF52832";
  const factory = {
    PART: constant(FICR.PART, isNrf52832 ? FICR_PART.nRF52832 : FICR_PART.nRF52840),
    REVISION: constant(FICR.REVISION, isNrf52832 ? 7 : 5),
    RC_TRIM: constant(FICR.RC_TRIM, 0xffff_bfff),
    RAM_TRIM: constant(FICR.RAM_TRIM, 0xffff_fffc),
  };
  const user = { APPROTECT: constant(UICR.APPROTECT, DEBUGGING_ALLOWED) };
  machine.bus.map(new RegisterBlock({ name: "FICR", base: FICR_BASE, size: 0x1000, registers: factory }));
  machine.bus.map(new RegisterBlock({ name: "UICR", base: BASE.UICR, size: 0x1000, registers: user }));
}
