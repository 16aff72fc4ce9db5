import type { Bus } from "@solder-os/hal";
import { target } from "#solder/config";
import { HandOver } from "./hand-over-layout.js";

/**
 * Takes the chip's flags for the causes of a reset, and gives those that the program should go by. The bootloader starts the
 * app with a reset of its own, so it keeps the flags of the one before.
 */
export function passResetFlags(bus: Bus, flags: number): number {
  if (target.handOver === undefined) return flags;
  const isBootloader = target.appStart === undefined;
  if (isBootloader) bus.write32(target.handOver + HandOver.resetFlags, flags);
  return bus.read32(target.handOver + HandOver.resetFlags);
}

/** With updates, a word of flash that fails its ECC meanwhile reads as wrong bytes, and is no fault. A power cut can leave one. */
export function allowEccFailures(bus: Bus, isAllowed: boolean): void {
  if (target.handOver !== undefined)
    bus.write32(target.handOver + HandOver.isReadingFlash, isAllowed ? 1 : 0);
}
