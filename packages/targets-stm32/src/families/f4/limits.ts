// From the RCC_, FLASH_SCALE and PWR_ constants of ST's CMSIS headers, and from stm32f4xx_hal_rcc.c and
// stm32f4xx_hal_pwr_ex.h. They hold for a supply of 2.7 V or more.

import { MHZ, megahertz, type Range } from "../../chips/clock-search.js";

export interface ClockLimits {
  /** From the lowest voltage up: each code for PWR.CR.VOS, and the fastest core at it. */
  readonly scales: readonly { readonly code: number; readonly coreHz: number }[];
  readonly apb1Hz: number;
  readonly apb2Hz: number;
  /** What over-drive raises the limits to, at the highest voltage. */
  readonly overDrive?: { readonly coreHz: number; readonly apb1Hz: number; readonly apb2Hz: number };
  /** The core needs a wait state for each of these that it is faster than. */
  readonly waitStateHz: readonly number[];
  readonly oscillatorHz: Range;
  readonly multiplier: Range;
}

export const CRYSTAL_HZ: Range = [4 * MHZ, 26 * MHZ];
/** A clock on OSC_IN. These are the limits of Mbed's `hse-value`. */
export const INPUT_HZ: Range = [4 * MHZ, 50 * MHZ];
/** ST's headers allow 5% more either way, which is left for the tolerance of the source. */
export const PLL_INPUT_HZ: Range = [1 * MHZ, 2 * MHZ];
export const INPUT_DIVIDER: Range = [2, 63];
export const CORE_DIVIDERS = [2, 4, 6, 8];
export const USB_DIVIDER: Range = [2, 15];

const scale = (code: number, coreMhz: number): ClockLimits["scales"][number] => ({
  code,
  coreHz: coreMhz * MHZ,
});

const F405: ClockLimits = {
  scales: [scale(0, 144), scale(1, 168)],
  apb1Hz: 42 * MHZ,
  apb2Hz: 84 * MHZ,
  waitStateHz: megahertz(30, 60, 90, 120, 150),
  oscillatorHz: [100 * MHZ, 432 * MHZ],
  multiplier: [50, 432],
};
const F401: ClockLimits = {
  ...F405,
  scales: [scale(1, 60), scale(2, 84)],
  oscillatorHz: [192 * MHZ, 432 * MHZ],
  multiplier: [192, 432],
};
const F411: ClockLimits = {
  ...F405,
  scales: [scale(1, 64), scale(2, 84), scale(3, 100)],
  apb1Hz: 50 * MHZ,
  apb2Hz: 100 * MHZ,
  waitStateHz: megahertz(30, 64, 90),
};
/** Its header has the F411's steps. These are ChibiOS's for it, which are the safer. */
const F413: ClockLimits = { ...F411, waitStateHz: megahertz(25, 50, 75) };
const F429: ClockLimits = {
  ...F405,
  scales: [scale(1, 120), scale(2, 144), scale(3, 168)],
  overDrive: { coreHz: 180 * MHZ, apb1Hz: 45 * MHZ, apb2Hz: 90 * MHZ },
};
const F469: ClockLimits = { ...F429, oscillatorHz: [192 * MHZ, 432 * MHZ] };

const LINES: readonly (readonly [RegExp, ClockLimits])[] = [
  [/^stm32f401/, F401],
  [/^stm32f4[01][57]/, F405],
  [/^stm32f41[012]/, F411],
  [/^stm32f4[12]3/, F413],
  [/^stm32f4([23][79]|46)/, F429],
  [/^stm32f4[67]9/, F469],
];

export function limitsOf(chip: string): ClockLimits {
  const line = LINES.find(([pattern]) => pattern.test(chip));
  if (line === undefined) throw new RangeError(`the limits of the ${chip}'s clocks are not known`);
  return line[1];
}
