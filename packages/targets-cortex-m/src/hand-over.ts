// How Solder's bootloader ends. It resets the chip, and after that jumps to the app before it has touched any peripheral.

import type { Bus, Processor } from "@solder-os/hal";
import { target } from "#solder/config";
import { HandOver } from "./hand-over-words.js";
import { resetChip } from "./reset-chip.js";

declare const __native: Bus & Processor & { flushConsole(): void };

/** So that neither noise nor a regular pattern in RAM passes for an address. */
const MAGIC = 0x5b0a_7e19;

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
    __native.write32(target.handOver + HandOver.check, address ^ MAGIC);
  }
  return restart();
}
