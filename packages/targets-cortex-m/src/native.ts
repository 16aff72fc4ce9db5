import type { Bus, Processor } from "@solder-os/hal";

/** The compiler provides this global. It does not exist in Node, so only a board's module imports this file. */
declare const __native: Bus & Processor;

export const bus: Bus = __native;
export const processor: Processor = __native;
