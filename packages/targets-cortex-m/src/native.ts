import type { Bus } from "@solder-os/hal";
import type { Processor } from "./processor.js";

/** The compiler provides this global. It does not exist in Node, so only a board's module imports this file. */
declare const __native: Bus & Processor;

export const bus: Bus = __native;
export const processor: Processor = __native;
