import type { CortexMTarget } from "../targets/target.js";

/** In bytes. The three parts of RAM add up to all of it. */
export interface MemoryUse {
  readonly flash: number;
  readonly staticRam: number;
  readonly stack: number;
  readonly heap: number;
  /** The part of `staticRam` that outlasts a reset. Only an app that asks about resets, or makes them, has any. With updates it lies apart. */
  readonly retained?: number;
}

/** Reads the linker script's symbols from the output of `nm --portability`. */
export function measure(symbolListing: string, target: CortexMTarget): MemoryUse {
  const address = (name: string): number => {
    const match = new RegExp(`^solder_${name} \\w ([\\da-f]+)`, "m").exec(symbolListing);
    if (match === null) throw new Error(`the image has no symbol solder_${name}`);
    return Number.parseInt(match[1], 16);
  };
  return {
    flash: address("data_load") - target.flash.origin + address("data_end") - address("data_start"),
    staticRam: address("heap_start") - address("data_start"),
    stack: address("stack_top") - address("stack_bottom"),
    heap: address("heap_end") - address("heap_start"),
    retained: address("heap_start") - address("bss_end"),
  };
}

export function formatBytes(count: number): string {
  return `${count.toLocaleString("en-US")} bytes`;
}

export function formatMemoryUse({ flash, staticRam, stack, heap }: MemoryUse, target: CortexMTarget): string {
  const share = (used: number, size: number): string =>
    `${formatBytes(used)} of ${size % 1024 === 0 ? `${size / 1024} KiB` : formatBytes(size)} (${((100 * used) / size).toFixed(1)}%)`;
  return (
    `Flash: ${share(flash, target.flash.size)}\n` +
    `RAM:   ${share(staticRam, target.ram.size)}, plus ${formatBytes(stack)} of stack and ` +
    `${formatBytes(heap)} of heap\n`
  );
}
