import type { Bus } from "@solder-os/hal";
import { BASE, CLOCK } from "./registers.js";

/** Moves the high-frequency clock to the crystal. The RC oscillator is too inexact for timers and the UART. */
export function startCrystal(bus: Bus): void {
  bus.write32(BASE.CLOCK + CLOCK.EVENTS_HFCLKSTARTED, 0);
  bus.write32(BASE.CLOCK + CLOCK.TASKS_HFCLKSTART, 1);
  while (bus.read32(BASE.CLOCK + CLOCK.EVENTS_HFCLKSTARTED) === 0) {}
}
