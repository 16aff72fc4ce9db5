import type { Bus } from "@solder-os/hal";
import { BASE, CLOCK, CLOCK_LFCLKSRC } from "../registers/common.js";
import { setCalibrationMode } from "./anomalies.js";
import { Peripheral } from "./peripheral.js";

/** The source of the 32.768 kHz clock: a crystal, the RC oscillator, or a division of the fast clock. */
export type LowFrequencySource = "crystal" | "rc" | "synthesized";

/** Moves the high-frequency clock to the crystal. The RC oscillator is too inexact for timers and the UART. */
export function startCrystal(bus: Bus): void {
  new Peripheral(bus, BASE.CLOCK).run(CLOCK.TASKS_HFCLKSTART, CLOCK.EVENTS_HFCLKSTARTED);
}

/** Blocks until the clock runs, which takes a crystal about a quarter of a second. */
export function startLowFrequencyClock(bus: Bus, source: LowFrequencySource, isNrf52: boolean): void {
  const clock = new Peripheral(bus, BASE.CLOCK);
  if (source === "crystal") clock.write(CLOCK.LFCLKSRC, CLOCK_LFCLKSRC.SRC_Xtal);
  else clock.write(CLOCK.LFCLKSRC, source === "rc" ? CLOCK_LFCLKSRC.SRC_RC : CLOCK_LFCLKSRC.SRC_Synth);
  clock.run(CLOCK.TASKS_LFCLKSTART, CLOCK.EVENTS_LFCLKSTARTED);
  if (source !== "rc") return;
  if (isNrf52) setCalibrationMode(bus, true);
  clock.run(CLOCK.TASKS_CAL, CLOCK.EVENTS_DONE);
  if (isNrf52) setCalibrationMode(bus, false);
}
