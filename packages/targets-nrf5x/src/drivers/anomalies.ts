// The workarounds that an nRF52 needs whatever the app uses. Those for engineering samples are left out.

import type { Bus } from "@solder-os/hal";
import { BASE, POWER, POWER_RESETREAS } from "../registers/common.js";
import { CLOCK, FICR, FICR_BASE, FICR_PART } from "../registers/unnamed.js";

function isNrf52832(bus: Bus): boolean {
  return bus.read32(FICR_BASE + FICR.PART) === FICR_PART.nRF52832;
}

function isNrf52833(bus: Bus): boolean {
  return bus.read32(FICR_BASE + FICR.PART) === FICR_PART.nRF52833;
}

function revision(bus: Bus): number {
  return bus.read32(FICR_BASE + FICR.REVISION);
}

/** Anomaly 108: with the trim that a reset leaves, RAM may be corrupt after any sleep. */
function trimRam(bus: Bus): void {
  bus.write32(BASE.CLOCK + CLOCK.RAM_TRIM, bus.read32(FICR_BASE + FICR.RAM_TRIM) & 0x4f);
}

/** Anomaly 31: a reset does not load the factory's calibration of the clock. */
function trimOscillator(bus: Bus): void {
  bus.write32(BASE.CLOCK + CLOCK.RC_TRIM, (bus.read32(FICR_BASE + FICR.RC_TRIM) >> 13) & 7);
}

/** Anomaly 136: a reset by the pin may also set the bits of other reasons, such as the watchdog's. */
function clearFalseResetReasons(bus: Bus): void {
  const address = BASE.POWER + POWER.RESETREAS;
  if ((bus.read32(address) & POWER_RESETREAS.RESETPIN) !== 0) bus.write32(address, ~POWER_RESETREAS.RESETPIN);
}

/** Later revisions lock debuggers out at each reset, until the firmware lets them in. */
export function locksDebugPortAtReset(bus: Bus): boolean {
  if (isNrf52833(bus)) return revision(bus) >= 1;
  return revision(bus) >= (isNrf52832(bus) ? 7 : 5);
}

/** Call it before the first sleep. */
export function workRoundResetAnomalies(bus: Bus): void {
  if (isNrf52832(bus)) {
    trimRam(bus);
    trimOscillator(bus);
  }
  clearFalseResetReasons(bus);
}

/** Anomaly 192: outside this mode, a calibration may leave the RC oscillator off its rate. */
export function setCalibrationMode(bus: Bus, on: boolean): void {
  if (isNrf52833(bus)) return;
  if (isNrf52832(bus) || revision(bus) <= 2) bus.write32(BASE.CLOCK + CLOCK.CALIBRATION_MODE, on ? 2 : 0);
}
