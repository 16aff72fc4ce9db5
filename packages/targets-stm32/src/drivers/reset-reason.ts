import type { Bus, ResetReason } from "@solder-os/hal";
import { passResetFlags } from "@solder-os/targets-cortex-m";
import { enableClock, modify } from "../rcc.js";
import { RCC_APB1ENR, RCC_CSR } from "../registers.js";

/** Where a family has the causes of a reset. The flags themselves lie in the F4's bits. */
export interface ResetLayout {
  /** The RCC's CSR, and its bit that clears the flags. */
  readonly flags: number;
  readonly clearMask: number;
  /** 0 where a brown-out is flagged as a power-on. */
  readonly brownOutMask: number;
  /** The register with the power controller's clock. */
  readonly powerClock: number;
  readonly standbyFlag: number;
  readonly standbyMask: number;
  readonly standbyClear: number;
  readonly standbyClearMask: number;
}

/** A flag would outlast every later reset, so they are read once and cleared. */
export function takeResetFlags(bus: Bus, layout: ResetLayout): number {
  const flags = bus.read32(layout.flags);
  modify(bus, layout.flags, 0, layout.clearMask);
  return passResetFlags(bus, flags);
}

function takeStandbyFlag(bus: Bus, layout: ResetLayout): boolean {
  enableClock(bus, layout.powerClock, RCC_APB1ENR.PWREN);
  const wasInStandby = (bus.read32(layout.standbyFlag) & layout.standbyMask) !== 0;
  modify(bus, layout.standbyClear, 0, layout.standbyClearMask);
  return wasInStandby;
}

/** The order matters: every reset pulls the pin low, and power-on also sets the flag of a brown-out. */
export function takeResetReason(bus: Bus, layout: ResetLayout, flags: number): ResetReason {
  const wasInStandby = takeStandbyFlag(bus, layout);
  if ((flags & (RCC_CSR.WDGRSTF | RCC_CSR.WWDGRSTF)) !== 0) return "watchdog";
  if ((flags & RCC_CSR.SFTRSTF) !== 0) return "software";
  // The program entered a low-power mode that the option bytes forbid.
  if ((flags & RCC_CSR.LPWRRSTF) !== 0) return "unknown";
  if ((flags & RCC_CSR.PORRSTF) !== 0) return "power-on";
  if ((flags & layout.brownOutMask) !== 0) return "brown-out";
  if ((flags & RCC_CSR.PADRSTF) !== 0) return "pin";
  return wasInStandby ? "wake-up" : "unknown";
}
