// The two programs of a device that can be updated.

import type { Layout } from "../firmware/layout.js";
import type { MemoryRegion } from "../targets/target.js";
import type { Update } from "./section.js";

/** The room for the TLVs after the program. With the longest name of a board they take 308 bytes. */
export const PROOF_BYTES = 320;
/** For the largest unit of programming that a chip of ours has, which is 8 bytes. */
const TRAILER_BYTES = 3120;
/** `SO_RETAINED_BYTES` of the runtime. */
const RETAINED_BYTES = 384;
const LEAST_STACK_BYTES = 4096;

/** The record of the last run lies at the end of RAM, where the bootloader spares it, and where every version finds it. */
function ramFrom(origin: number, { handOver }: Update): MemoryRegion {
  return { origin, size: handOver - RETAINED_BYTES - origin };
}

/** Neither program touches the first `keptRam` bytes of RAM. */
export function appLayout(plain: Layout, update: Update, keptRam: number): Layout {
  const { primary } = update.areas;
  const { headerSize } = update.signing;
  const flash = {
    origin: primary.origin + headerSize,
    size: primary.size - headerSize - PROOF_BYTES - TRAILER_BYTES,
  };
  const target = { ...plain.target, flash, ram: ramFrom(plain.target.ram.origin + keptRam, update) };
  return { ...plain, target, handOver: update.handOver };
}

export function bootloaderLayout({ target, flash }: Layout, update: Update): Layout {
  return {
    target: {
      ...target,
      flash: update.areas.bootloader,
      stackSize: Math.max(target.stackSize, LEAST_STACK_BYTES),
    },
    flash,
    bootloader: [],
    interruptPriorities: 1,
    handOver: update.handOver,
  };
}
