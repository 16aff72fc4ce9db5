// The power controller of the G0 and the L4.

import type { Bus } from "@solder-os/hal";
import { field } from "../fields.js";
import { PWR, PWR_CR1, PWR_SR2 } from "../g0-l4-registers.js";
import { modify } from "../rcc.js";
import { BASE } from "../registers.js";
import { pollUntil } from "../waiting.js";

export const HIGHEST_VOLTAGE = 1;
/** Codes of the PLL's source. */
export const PllSource = { internal: 2, external: 3 } as const;

/** Raises the voltage, which a bootloader may have lowered, and chooses which stop mode a deep sleep is. */
export function preparePower(bus: Bus, stopMode: number): void {
  const settings = field(PWR_CR1.VOS, HIGHEST_VOLTAGE) | field(PWR_CR1.LPMS, stopMode);
  modify(bus, BASE.PWR + PWR.CR1, PWR_CR1.VOS | PWR_CR1.LPMS, settings);
  pollUntil(bus, BASE.PWR + PWR.SR2, PWR_SR2.VOSF, 0);
}
