import type { Refuse } from "@solder-os/hal";
import { busesFor, chooseClocks, isWithin, pllsFor, USB_HZ, type Wish } from "../../chips/clock-search.js";
import { field } from "../../fields.js";
import { RCC_PLLCFGR } from "../../registers.js";
import { type F4ClockPlan, INTERNAL_HZ } from "./clocks.js";
import {
  type ClockLimits,
  CORE_DIVIDERS,
  CRYSTAL_HZ,
  INPUT_DIVIDER,
  INPUT_HZ,
  PLL_INPUT_HZ,
  USB_DIVIDER,
} from "./limits.js";

/** The PLL's fields for just that rate. It prefers to make 48 MHz too, and then a fast input, which jitters less. */
function solvePll(
  limits: ClockLimits,
  externalHz: number | undefined,
  coreHz: number,
  needsUsb: boolean,
): number | undefined {
  const sourceHz = externalHz ?? INTERNAL_HZ;
  const source = externalHz === undefined ? 0 : RCC_PLLCFGR.PLLSRC;
  let found: number | undefined;
  for (let m = INPUT_DIVIDER[0]; m <= INPUT_DIVIDER[1]; m++) {
    if (!isWithin(sourceHz / m, PLL_INPUT_HZ)) continue;
    for (const p of CORE_DIVIDERS) {
      const oscillatorHz = coreHz * p;
      const n = (oscillatorHz * m) / sourceHz;
      if (!isWithin(oscillatorHz, limits.oscillatorHz)) continue;
      if (!Number.isInteger(n) || !isWithin(n, limits.multiplier)) continue;
      const q = Math.max(USB_DIVIDER[0], Math.ceil(oscillatorHz / USB_HZ));
      const { PLLM, PLLN, PLLP, PLLQ } = RCC_PLLCFGR;
      const settings = source | field(PLLM, m) | field(PLLN, n) | field(PLLP, p / 2 - 1) | field(PLLQ, q);
      if (oscillatorHz === q * USB_HZ) return settings;
      if (!needsUsb) found ??= settings;
    }
  }
  return found;
}

/** With no wanted frequency, it is the highest that needs no over-drive. */
export function solveClocks(limits: ClockLimits, wish: Wish, refuse: Refuse): F4ClockPlan {
  const highest = limits.scales[limits.scales.length - 1];
  const planFor = (coreHz: number): F4ClockPlan | undefined => {
    const plls = pllsFor(wish, coreHz === INTERNAL_HZ, (externalHz) =>
      solvePll(limits, externalHz, coreHz, wish.usb ?? false),
    );
    const scale = limits.scales.find((each) => coreHz <= each.coreHz);
    const { apb1Hz } = scale ? limits : (limits.overDrive ?? limits);
    const voltage = { voltage: (scale ?? highest).code, overDrive: scale === undefined };
    return plls && { ...busesFor(coreHz, apb1Hz, limits.waitStateHz), ...plls, ...voltage };
  };
  const sources = { internalHz: INTERNAL_HZ, crystalHz: CRYSTAL_HZ, inputHz: INPUT_HZ };
  const rates = { fastestHz: (limits.overDrive ?? highest).coreHz, usualHz: highest.coreHz };
  return chooseClocks({ ...sources, ...rates, planFor }, wish, refuse);
}
