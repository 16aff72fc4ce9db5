import type { Refuse } from "@solder-os/hal";
import { busesFor, chooseClocks, MHZ, megahertz, pllsFor, type Wish } from "../../chips/clock-search.js";
import { EXTERNAL_HZ, type PllLimits, solvePll } from "../../chips/g0-l4-pll.js";
import { field } from "../../fields.js";
import { type G0ClockPlan, INTERNAL_HZ } from "./clocks.js";
import { RCC_CCIPR, RCC_PLLCFGR } from "./registers.js";

// From ST's stm32g0xx_ll_utils.c, for the higher voltage.
export const FASTEST_HZ = 64 * MHZ;
export const WAIT_STATE_HZ = megahertz(24, 48);
/** ST's driver lets the oscillator go down to 64 MHz, but Embassy's rcc/g0.rs only to 96. This keeps both. */
export const PLL: PllLimits = {
  inputHz: [4 * MHZ, 8 * MHZ],
  oscillatorHz: [96 * MHZ, 344 * MHZ],
  dividers: [2, 3, 4, 5, 6, 7, 8],
};

/** The generator takes up to 48 MHz, so it gets half of the core's clock. */
export const GENERATOR_CLOCK = field(RCC_CCIPR.RNGSEL, 2) | field(RCC_CCIPR.RNGDIV, 1);
const WITH_GENERATOR = /^stm32g0[468c]1/;
const WITH_USB = /^stm32g0[bc]/;
/** By ST's ES0548 2.2.10, as others quote it, a prefetch can fail at a branch from one bank to the other. */
const WITH_TWO_BANKS = /^stm32g0[bc]..[ce]/;

function settingsFor(externalHz: number | undefined, coreHz: number, usb: boolean): number | undefined {
  const factors = solvePll(PLL, externalHz, coreHz, usb);
  if (factors === undefined) return undefined;
  const { source, m, n, r, q } = factors;
  const { PLLM, PLLN, PLLQ, PLLQEN, PLLR, PLLREN } = RCC_PLLCFGR;
  return (
    source |
    field(PLLM, m - 1) |
    field(PLLN, n) |
    field(PLLR, r - 1) |
    PLLREN |
    (usb ? field(PLLQ, q - 1) | PLLQEN : 0)
  );
}

export function solveClocks(chip: string, wish: Wish, refuse: Refuse): G0ClockPlan {
  const { usb = false } = wish;
  if (usb && !WITH_USB.test(chip)) refuse("clock.usb", "this chip has no USB. Remove this.");
  const planFor = (coreHz: number): G0ClockPlan | undefined => {
    const plls = pllsFor(wish, coreHz === INTERNAL_HZ, (externalHz) => settingsFor(externalHz, coreHz, usb));
    return (
      plls && {
        ...busesFor(coreHz, FASTEST_HZ, WAIT_STATE_HZ),
        ...plls,
        prefetches: !WITH_TWO_BANKS.test(chip),
        kernelClocks: WITH_GENERATOR.test(chip) ? GENERATOR_CLOCK : 0,
      }
    );
  };
  const sources = { internalHz: INTERNAL_HZ, crystalHz: EXTERNAL_HZ, inputHz: EXTERNAL_HZ };
  return chooseClocks({ ...sources, fastestHz: FASTEST_HZ, planFor }, wish, refuse);
}
