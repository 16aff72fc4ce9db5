// The PLL of the G0 and the L4, whose limits are those of ST's ll_utils.c.

import { PllSource } from "../drivers/power-control.js";
import { isWithin, MHZ, type Range, USB_HZ, wholeNumbers } from "./clock-search.js";

export const EXTERNAL_HZ: Range = [4 * MHZ, 48 * MHZ];
const INTERNAL_HZ = 16 * MHZ;
const INPUT_DIVIDER: Range = [1, 8];
const MULTIPLIER: Range = [8, 86];

export interface PllLimits {
  readonly inputHz: Range;
  readonly oscillatorHz: Range;
  /** Those of either output, from the smallest up. */
  readonly dividers: readonly number[];
}

export interface PllFactors {
  readonly source: number;
  readonly m: number;
  readonly n: number;
  /** The divider of the core's clock, and that of the one of 48 MHz or less. */
  readonly r: number;
  readonly q: number;
}

/** For just that rate. It prefers a fast input, which jitters less, and then a slow oscillator, which draws less. */
export function solvePll(
  limits: PllLimits,
  externalHz: number | undefined,
  coreHz: number,
  needsUsb: boolean,
): PllFactors | undefined {
  const { inputHz, dividers } = limits;
  const sourceHz = externalHz ?? INTERNAL_HZ;
  const source = externalHz === undefined ? PllSource.internal : PllSource.external;
  for (const m of wholeNumbers(INPUT_DIVIDER).filter((each) => isWithin(sourceHz / each, inputHz))) {
    for (const r of dividers.filter((each) => isWithin(coreHz * each, limits.oscillatorHz))) {
      const oscillatorHz = coreHz * r;
      const n = (oscillatorHz * m) / sourceHz;
      const q = dividers.find((each) =>
        needsUsb ? oscillatorHz === each * USB_HZ : oscillatorHz <= each * USB_HZ,
      );
      if (q !== undefined && Number.isInteger(n) && isWithin(n, MULTIPLIER)) return { source, m, n, r, q };
    }
  }
  return undefined;
}
