import type { Bus } from "@solder-os/hal";
import { BASE, CLOCK, CLOCK_HFCLKSTAT } from "../registers/common.js";
import type { Peripheral } from "./peripheral.js";

/** The source of the 32.768 kHz clock: a crystal, the RC oscillator, or a division of the fast clock. */
export type LowFrequencySource = "crystal" | "rc" | "synthesized";

const CRYSTAL_TIMEOUT_US = 5000;

/** Moves the high-frequency clock to the crystal. The RC oscillator is too inexact for timers and the UART. */
export function startCrystal(bus: Bus): void {
  bus.write32(BASE.CLOCK + CLOCK.TASKS_HFCLKSTART, 1);
}

export function stopCrystal(bus: Bus): void {
  bus.write32(BASE.CLOCK + CLOCK.TASKS_HFCLKSTOP, 1);
}

/** If the crystal does not start, the chip goes on with the RC oscillator. */
export function awaitCrystal(clock: Peripheral): void {
  clock.poll(CLOCK.HFCLKSTAT, CRYSTAL_TIMEOUT_US);
}

/** On a chip, the fast clock runs whenever the core does. QEMU has no model of it, and never says that it runs. */
export function isQemu(bus: Bus): boolean {
  return (bus.read32(BASE.CLOCK + CLOCK.HFCLKSTAT) & CLOCK_HFCLKSTAT.STATE_Running) === 0;
}
