import type { Bus, Processor } from "@solder-os/hal";
import { SCB, SCB_AIRCR } from "./registers.js";

declare const __native: Bus & Processor;

export function resetChip(): never {
  __native.synchronize();
  __native.write32(SCB.AIRCR, SCB_AIRCR.VECTKEY | SCB_AIRCR.SYSRESETREQ);
  __native.synchronize();
  for (;;) __native.waitForInterrupt();
}
