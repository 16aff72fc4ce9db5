import type { Bus, ResetReason } from "@solder-os/hal";
import { passResetFlags } from "@solder-os/targets-cortex-m";
import { BASE, POWER, POWER_RESETREAS } from "../registers/common.js";

/** Reasons pile up over resets, so they are read once and cleared. */
export function takeResetFlags(bus: Bus): number {
  const flags = bus.read32(BASE.POWER + POWER.RESETREAS);
  bus.write32(BASE.POWER + POWER.RESETREAS, flags);
  return passResetFlags(bus, flags);
}

export function resetReasonFor(flags: number): ResetReason {
  if ((flags & POWER_RESETREAS.DOG) !== 0) return "watchdog";
  if ((flags & POWER_RESETREAS.LOCKUP) !== 0) return "lock-up";
  if ((flags & POWER_RESETREAS.SREQ) !== 0) return "software";
  if ((flags & POWER_RESETREAS.RESETPIN) !== 0) return "pin";
  // From OFF up, each flag is a way to wake from System OFF.
  if (flags >= POWER_RESETREAS.OFF) return "wake-up";
  // A brown-out sets no flag either.
  return flags === 0 ? "power-on" : "unknown";
}
