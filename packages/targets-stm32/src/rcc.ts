import type { Bus } from "@solder-os/hal";
import { BASE } from "./registers.js";

/** Gives a peripheral its clock. `register` is the offset of one of the RCC's enable registers. */
export function enableClock(bus: Bus, register: number, mask: number): void {
  const address = BASE.RCC + register;
  bus.write32(address, bus.read32(address) | mask);
  // The clock arrives a few cycles after the write. Reading back waits for it.
  bus.read32(address);
}
