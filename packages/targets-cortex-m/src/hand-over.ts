// How Solder's bootloader ends. It resets the chip, and after that jumps to the app before it has touched any peripheral.

import type { Bus, Processor } from "@solder-os/hal";
import { target } from "#solder/config";
import { HAND_OVER_MAGIC, HandOver } from "./hand-over-layout.js";
import { resetChip } from "./reset-chip.js";

declare const __native: Bus & Processor & { flushConsole(): void };

/** Runs the bootloader again. */
export function restart(): never {
  __native.disableInterrupts();
  __native.flushConsole();
  return resetChip();
}

/** Starts the app whose vector table lies at that address. */
export function restartAt(address: number): never {
  if (target.handOver !== undefined) {
    __native.write32(target.handOver + HandOver.app, address);
    __native.write32(target.handOver + HandOver.check, address ^ HAND_OVER_MAGIC);
  }
  return restart();
}
