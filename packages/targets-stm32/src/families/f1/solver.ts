import type { Refuse } from "@solder-os/hal";
import {
  busesFor,
  chooseClocks,
  isWithin,
  MHZ,
  megahertz,
  pllsFor,
  type Range,
  USB_HZ,
  type Wish,
  wholeNumbers,
} from "../../chips/clock-search.js";
import { field } from "../../fields.js";
import { type F1ClockPlan, INTERNAL_HZ } from "./clocks.js";
import { RCC_CFGR } from "./registers.js";

export interface ClockLimits {
  readonly externalHz: Range;
  /** Of the PLL. Its largest output is also the core's limit. */
  readonly inputHz: Range;
  readonly outputHz: Range;
  readonly multiplier: Range;
  /** Above 2, it is in CFGR2. */
  readonly largestDivider: number;
  readonly hasUsb: boolean;
}

// From ST's stm32f1xx_hal_rcc.c and its pin data. The PLL's inputs and its lowest outputs are from Embassy's
// rcc/f013.rs, and for the F100, F105 and F107 from ChibiOS's hal_lld_f100.h and hal_lld_f105_f107.h.
export const APB1_HZ = 36 * MHZ;
export const WAIT_STATE_HZ = megahertz(24, 48);
const F103: ClockLimits = {
  externalHz: [4 * MHZ, 16 * MHZ],
  inputHz: [1 * MHZ, 25 * MHZ],
  outputHz: [16 * MHZ, 72 * MHZ],
  multiplier: [2, 16],
  largestDivider: 2,
  hasUsb: true,
};
const LINES: Readonly<Record<string, ClockLimits>> = {
  f100: {
    ...F103,
    externalHz: [4 * MHZ, 24 * MHZ],
    inputHz: [1 * MHZ, 24 * MHZ],
    outputHz: [16 * MHZ, 24 * MHZ],
    largestDivider: 16,
    hasUsb: false,
  },
  f101: { ...F103, outputHz: [16 * MHZ, 36 * MHZ], hasUsb: false },
  f102: { ...F103, outputHz: [16 * MHZ, 48 * MHZ] },
  f103: F103,
};
/** The F105 and the F107. */
const CONNECTIVITY: ClockLimits = {
  externalHz: [3 * MHZ, 25 * MHZ],
  inputHz: [3 * MHZ, 12 * MHZ],
  outputHz: [18 * MHZ, 72 * MHZ],
  multiplier: [4, 9],
  largestDivider: 16,
  hasUsb: true,
};

export function limitsOf(chip: string): ClockLimits {
  return LINES[chip.slice(5, 9)] ?? CONNECTIVITY;
}

/** The internal oscillator reaches the PLL halved, and is not exact enough for USB. */
function settingsFor(
  limits: ClockLimits,
  externalHz: number | undefined,
  coreHz: number,
  usb: boolean,
): number | undefined {
  if (!isWithin(coreHz, limits.outputHz)) return undefined;
  if (usb && (externalHz === undefined || (coreHz !== USB_HZ && coreHz !== USB_HZ * 1.5))) return undefined;
  const sourceHz = externalHz ?? INTERNAL_HZ / 2;
  for (const divider of externalHz === undefined ? [1] : wholeNumbers([1, limits.largestDivider])) {
    const multiplier = (coreHz * divider) / sourceHz;
    if (!isWithin(sourceHz / divider, limits.inputHz)) continue;
    if (!Number.isInteger(multiplier) || !isWithin(multiplier, limits.multiplier)) continue;
    const { PLLSRC, PLLXTPRE, PLLMUL, OTGFSPRE } = RCC_CFGR;
    // PLLXTPRE is the lowest bit of PREDIV1.
    const source = externalHz === undefined ? 0 : PLLSRC | field(PLLXTPRE, divider - 1) | (divider - 1);
    return source | field(PLLMUL, multiplier - 2) | (usb && coreHz === USB_HZ ? OTGFSPRE : 0);
  }
  return undefined;
}

export function solveClocks(chip: string, wish: Wish, refuse: Refuse): F1ClockPlan {
  const limits = limitsOf(chip);
  const { usb = false } = wish;
  if (usb && !limits.hasUsb) refuse("clock.usb", "this chip has no USB. Remove this.");
  const planFor = (coreHz: number): F1ClockPlan | undefined => {
    const plls = pllsFor(wish, coreHz === INTERNAL_HZ, (externalHz) =>
      settingsFor(limits, externalHz, coreHz, usb),
    );
    return (
      plls && {
        ...busesFor(coreHz, APB1_HZ, WAIT_STATE_HZ),
        ...plls,
        hasPredivider: limits.largestDivider > 2,
      }
    );
  };
  const sources = { internalHz: INTERNAL_HZ, crystalHz: limits.externalHz, inputHz: limits.externalHz };
  return chooseClocks({ ...sources, fastestHz: limits.outputHz[1], planFor }, wish, refuse);
}
