// The settings that an nRF52 reads from its UICR at each reset. Erasing the chip erases them too.

import type { Bus, Processor } from "@solder-os/hal";
import { BASE as COMMON_BASE, NVMC_CONFIG, POWER, POWER_RESETREAS } from "../registers/common.js";
import { APPROTECT, BASE, UICR, UICR_APPROTECT, UICR_NFCPINS } from "../registers/nrf52.js";
import { locksDebugPortAtReset } from "./anomalies.js";
import { Nvmc } from "./nvmc.js";

const AIRCR = 0xe000_ed0c;
const SYSTEM_RESET = 0x05fa_0004;
const ERASED = -1;

export interface UicrSettings {
  readonly lockDebugPort: boolean;
  readonly resetPin: number | undefined;
  readonly gpioOnNfcPins: boolean | undefined;
}

function read(bus: Bus, offset: number): number {
  return bus.read32(BASE.UICR + offset) | 0;
}

/** Says whether the word took the value. */
function program(bus: Bus, offset: number, value: number): boolean {
  const nvmc = new Nvmc(bus);
  if (nvmc.allow(NVMC_CONFIG.WEN_Wen)) nvmc.write(BASE.UICR + offset, value);
  nvmc.allow(NVMC_CONFIG.WEN_Ren);
  return read(bus, offset) === value;
}

/** A word that holds anything was set on purpose, and is kept. */
function programIfErased(bus: Bus, offset: number, value: number): boolean {
  return read(bus, offset) === ERASED && program(bus, offset, value);
}

function lockDebugPort(bus: Bus): boolean {
  if (locksDebugPortAtReset(bus)) bus.write32(BASE.APPROTECT + APPROTECT.FORCEPROTECT, 0);
  const isLocked = (read(bus, UICR.APPROTECT) & UICR_APPROTECT.PALL) === UICR_APPROTECT.PALL_Enabled;
  return !isLocked && program(bus, UICR.APPROTECT, UICR_APPROTECT.PALL_Enabled);
}

/** The later revisions are open only if UICR says so, and the firmware passes that on. */
function openDebugPort(bus: Bus): boolean {
  if (!locksDebugPortAtReset(bus)) return false;
  const changed = programIfErased(bus, UICR.APPROTECT, UICR_APPROTECT.PALL_HwDisabled);
  bus.write32(BASE.APPROTECT + APPROTECT.DISABLE, read(bus, UICR.APPROTECT));
  return changed;
}

/**
 * New settings act from the next reset. After a soft reset, which is how a probe starts a new image, this makes one
 * at once. After any other, that would hide the true reason from the app. Only a word that has changed counts, so a
 * UICR that takes no writes causes no loop of resets.
 */
export function setUpUicr(bus: Bus, processor: Processor, settings: UicrSettings): void {
  let changed = settings.lockDebugPort ? lockDebugPort(bus) : openDebugPort(bus);
  if (settings.resetPin !== undefined) {
    if (programIfErased(bus, UICR.PSELRESET0, settings.resetPin)) changed = true;
    if (programIfErased(bus, UICR.PSELRESET1, settings.resetPin)) changed = true;
  }
  if (settings.gpioOnNfcPins && programIfErased(bus, UICR.NFCPINS, ~UICR_NFCPINS.PROTECT)) changed = true;
  if (!changed || (bus.read32(COMMON_BASE.POWER + POWER.RESETREAS) & POWER_RESETREAS.SREQ) === 0) return;
  processor.synchronize();
  bus.write32(AIRCR, SYSTEM_RESET);
  processor.synchronize();
}
