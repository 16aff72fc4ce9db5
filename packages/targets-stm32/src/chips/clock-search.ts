// What every family's solver of clocks shares.

import type { BoardDescription, Refuse } from "@solder-os/hal";
import type { ClockPlan } from "../drivers/clock-tree.js";

export const MHZ = 1_000_000;
export const USB_HZ = 48 * MHZ;

export type Range = readonly [lowest: number, highest: number];
export type Wish = BoardDescription["clock"];

export interface ClockSearch<Plan extends ClockPlan> {
  readonly internalHz: number;
  readonly crystalHz: Range;
  /** Of a clock on OSC_IN. */
  readonly inputHz: Range;
  readonly fastestHz: number;
  /** The fastest that a board gets without asking for it. */
  readonly usualHz?: number;
  planFor(coreHz: number): Plan | undefined;
}

/** The timers, which may run at half the core's rate, must count whole microseconds. */
const STEP_HZ = 2 * MHZ;
/** Each with its code in the PPRE fields. */
const BUS_DIVIDERS = [
  { divider: 1, code: 0 },
  { divider: 2, code: 4 },
  { divider: 4, code: 5 },
];
/** SPI divides its bus's clock by at most 256, and must reach down to 200 kHz. */
const FASTEST_BUS_HZ = 50 * MHZ;

export const isWithin = (value: number, [lowest, highest]: Range): boolean =>
  value >= lowest && value <= highest;
export const megahertz = (...values: number[]): number[] => values.map((value) => value * MHZ);
export const wholeNumbers = ([lowest, highest]: Range): number[] =>
  Array.from({ length: highest - lowest + 1 }, (_, index) => lowest + index);
const inMhz = (hertz: number): string => `${hertz / MHZ} MHz`;

/** `waitStateHz` has the rates above which the flash needs one more wait state. */
export function busesFor(
  coreHz: number,
  limitHz: number,
  waitStateHz: readonly number[],
): Pick<ClockPlan, "coreHz" | "apbHz" | "apbCode" | "waitStates"> {
  const bus = BUS_DIVIDERS.find(({ divider }) => coreHz / divider <= Math.min(limitHz, FASTEST_BUS_HZ));
  if (bus === undefined) throw new RangeError(`no divider brings ${inMhz(coreHz)} down to its bus's limit`);
  const waitStates = waitStateHz.filter((step) => coreHz > step).length;
  return { coreHz, apbHz: coreHz / bus.divider, apbCode: bus.code, waitStates };
}

/**
 * The internal oscillator comes last, and stands in for a source that fails, where it can make the same rate. It needs
 * no PLL for its own rate.
 */
export function pllsFor(
  wish: Wish,
  isInternalRate: boolean,
  solve: (externalHz: number | undefined) => number | undefined,
): Pick<ClockPlan, "pllSettings" | "hasCrystal"> | undefined {
  const externalHz = wish.crystal ?? wish.input;
  const hasCrystal = wish.crystal !== undefined;
  if (externalHz === undefined && isInternalRate && !wish.usb) return { pllSettings: [], hasCrystal };
  const first = solve(externalHz);
  if (first === undefined) return undefined;
  const fallback = externalHz === undefined ? undefined : solve(undefined);
  return { pllSettings: fallback === undefined ? [first] : [first, fallback], hasCrystal };
}

function checkSource(name: string, hertz: number | undefined, range: Range, refuse: Refuse): void {
  if (hertz === undefined || isWithin(hertz, range)) return;
  const allowed = `${range[0] / MHZ} to ${inMhz(range[1])}`;
  refuse(`clock.${name}`, `"${name}" must be from ${allowed} on this chip, but is ${inMhz(hertz)}.`);
}

export function chooseClocks<Plan extends ClockPlan>(
  search: ClockSearch<Plan>,
  wish: Wish,
  refuse: Refuse,
): Plan {
  checkSource("crystal", wish.crystal, search.crystalHz, refuse);
  checkSource("input", wish.input, search.inputHz, refuse);
  const plans = wholeNumbers([1, search.fastestHz / STEP_HZ]).flatMap(
    (steps) => search.planFor(steps * STEP_HZ) ?? [],
  );
  const source = `from ${inMhz(wish.crystal ?? wish.input ?? search.internalHz)}${wish.usb ? ", with 48 MHz for USB" : ""}`;
  if (plans.length === 0) {
    const problem = `the PLL can make no even number of megahertz ${source}.`;
    const name = wish.crystal === undefined ? "input" : "crystal";
    if (wish[name] === undefined)
      refuse("clock.usb", `${problem} Give the board a "crystal", or leave "usb" out.`);
    refuse(`clock.${name}`, `${problem} Leave "${name}" out, to use the internal oscillator.`);
  }
  const { frequency } = wish;
  if (frequency === undefined)
    return plans.findLast(({ coreHz }) => coreHz <= (search.usualHz ?? Infinity)) ?? plans[0];
  const distanceOf = ({ coreHz }: Plan): number => Math.abs(coreHz - frequency);
  const [nearest] = plans.toSorted((a, b) => distanceOf(a) - distanceOf(b));
  if (nearest.coreHz === frequency) return nearest;
  return refuse(
    "clock.frequency",
    `this chip cannot run at ${inMhz(frequency)} ${source}. The nearest that works is "${inMhz(nearest.coreHz)}".`,
  );
}
