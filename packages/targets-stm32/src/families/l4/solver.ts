import type { Refuse } from "@solder-os/hal";
import { busesFor, chooseClocks, MHZ, megahertz, pllsFor, type Wish } from "../../chips/clock-search.js";
import { EXTERNAL_HZ, type PllLimits, solvePll } from "../../chips/g0-l4-pll.js";
import { field } from "../../fields.js";
import { INTERNAL_HZ, type L4ClockPlan } from "./clocks.js";
import { RCC_PLLCFGR } from "./registers.js";

// From ST's stm32l4xx_ll_utils.c, for the higher voltage.
export const FASTEST_WITHOUT_BOOST_HZ = 80 * MHZ;
const L4 = { fastestHz: FASTEST_WITHOUT_BOOST_HZ, waitStateHz: megahertz(16, 32, 48, 64) };
const L4_PLUS = { fastestHz: 120 * MHZ, waitStateHz: megahertz(20, 40, 60, 80, 100) };
export const PLL: PllLimits = {
  inputHz: [4 * MHZ, 16 * MHZ],
  oscillatorHz: [64 * MHZ, 344 * MHZ],
  dividers: [2, 4, 6, 8],
};

export const PLUS = /^stm32l4[p-s]/;
/** By ST's headers, these have analog switches and no gate for the RTC, and the others the opposite. */
export const FIRST_LINE = /^stm32l4[78]/;
const WITH_PORT_G = /^stm32l4[7-9ap-s]/;

export function limitsOf(chip: string): typeof L4 {
  return PLUS.test(chip) ? L4_PLUS : L4;
}

function settingsFor(externalHz: number | undefined, coreHz: number, usb: boolean): number | undefined {
  const factors = solvePll(PLL, externalHz, coreHz, usb);
  if (factors === undefined) return undefined;
  const { source, m, n, r, q } = factors;
  const { PLLM, PLLN, PLLQ, PLLQEN, PLLR, PLLREN } = RCC_PLLCFGR;
  return (
    source |
    field(PLLM, m - 1) |
    field(PLLN, n) |
    field(PLLR, r / 2 - 1) |
    PLLREN |
    field(PLLQ, q / 2 - 1) |
    PLLQEN
  );
}

export function solveClocks(chip: string, wish: Wish, refuse: Refuse): L4ClockPlan {
  const { fastestHz, waitStateHz } = limitsOf(chip);
  const planFor = (coreHz: number): L4ClockPlan | undefined => {
    const plls = pllsFor(wish, coreHz === INTERNAL_HZ, (externalHz) =>
      settingsFor(externalHz, coreHz, wish.usb ?? false),
    );
    return (
      plls && {
        ...busesFor(coreHz, fastestHz, waitStateHz),
        ...plls,
        boosts: coreHz > FASTEST_WITHOUT_BOOST_HZ,
        hasRtcGate: !FIRST_LINE.test(chip),
        hasPortG: WITH_PORT_G.test(chip),
      }
    );
  };
  const sources = { internalHz: INTERNAL_HZ, crystalHz: EXTERNAL_HZ, inputHz: EXTERNAL_HZ };
  return chooseClocks({ ...sources, fastestHz, planFor }, wish, refuse);
}
