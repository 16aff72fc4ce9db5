import type { Bus, FlashRange } from "@solder-os/hal";
import { target } from "#solder/config";
import { SCB } from "./registers.js";

/** `solder build` puts the image's end in vector 8, which the architecture reserves. */
const END_VECTOR = 8 * 4;
const ERASED = 0xffff_ffff;

/** Finds the running image in a flash of this start and size, through its vector table. */
export function locateFirmware(bus: Bus, flashStart: number, flashSize: number): FlashRange {
  // The bootloader and its slots are no place for a store, and their end does not move with the app's size.
  if (target.slotsEnd !== undefined) return { start: flashStart, end: target.slotsEnd };
  const whole = { start: flashStart, end: flashStart + flashSize };
  // A Cortex-M0 has no VTOR, so only the build can tell that the app lies behind a bootloader.
  // After a reset VTOR reads as 0, where the start of flash is mapped.
  const start = target.appStart ?? (bus.read32(SCB.VTOR) || flashStart);
  if (start < whole.start || start >= whole.end) return whole;
  const end = bus.read32(start + END_VECTOR);
  // A model's flash holds no image.
  if (end === ERASED) return { start, end: start };
  return end > start && end <= whole.end ? { start, end } : whole;
}
