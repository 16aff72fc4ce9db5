import fc from "fast-check";
import { expect, test } from "vitest";
import { limitsOf } from "../src/families/f4/limits.js";
import { solveClocks } from "../src/families/f4/solver.js";
import { SUMMARIES } from "./own-board.js";

/** ST's limits in MHz, stated apart from the solver's: the core at each code of VOS, APB1, and each wait state's end. */
const LINES = [
  { chips: /f401/, core: { 1: 60, 2: 84 }, apb1: 42, flash: [30, 60, 84], oscillator: 192, multiplier: 192 },
  { chips: /f4[01][57]/, core: { 0: 144, 1: 168 }, apb1: 42, flash: [30, 60, 90, 120, 150, 168] },
  { chips: /f41[0-3]|f423/, core: { 1: 64, 2: 84, 3: 100 }, apb1: 50, flash: [30, 64, 90, 100] },
  { chips: /f4[67]9/, core: { 1: 120, 2: 144, 3: 168 }, apb1: 42, overDrive: true, oscillator: 192 },
  { chips: /./, core: { 1: 120, 2: 144, 3: 168 }, apb1: 42, overDrive: true },
];

function solve(chip, wish) {
  return solveClocks(limitsOf(chip), wish, (field, problem) => {
    throw new RangeError(`${field}: ${problem}`);
  });
}

function expectWithin(value, lowest, highest) {
  expect(value).toBeGreaterThanOrEqual(lowest);
  expect(value).toBeLessThanOrEqual(highest);
}

function expectWithinLimits(chip, wish, plan) {
  const line = LINES.find(({ chips }) => chips.test(chip));
  const { flash = [30, 60, 90, 120, 150, 180], oscillator = 100, multiplier = 50 } = line;
  const [core, apb] = [plan.coreHz / 1e6, plan.apbHz / 1e6];
  if (plan.overDrive) expect([line.overDrive, plan.voltage]).toEqual([true, 3]);
  expectWithin(core, 2, plan.overDrive ? 180 : line.core[plan.voltage]);
  expectWithin(core, 2, flash[plan.waitStates]);
  expectWithin(apb, 4, plan.overDrive ? 45 : line.apb1);
  expect(core / (plan.apbCode < 4 ? 1 : 2 ** (plan.apbCode - 3))).toBe(apb);
  expect(Math.min(core, 2 * apb) % 1).toBe(0);
  if (plan.pllSettings.length === 0)
    expect([core, wish.crystal, wish.input]).toEqual([16, undefined, undefined]);
  for (const word of plan.pllSettings) {
    const sourceHz = word & (1 << 22) ? (wish.crystal ?? wish.input) : 16e6;
    const [m, n, p, q] = [word & 63, (word >> 6) & 511, 2 + 2 * ((word >> 16) & 3), word >> 24];
    const oscillatorHz = (sourceHz * n) / m;
    expectWithin(m, 2, 63);
    expectWithin(n, multiplier, 432);
    expectWithin(q, 2, 15);
    expectWithin(sourceHz / m, 0.95e6, 2.1e6);
    expectWithin(oscillatorHz / 1e6, oscillator, 432);
    expectWithin(oscillatorHz / q, wish.usb ? 48e6 : plan.coreHz / 16, 48e6);
    expect(oscillatorHz / p).toBe(plan.coreHz);
  }
}

const sourceHz = fc.oneof(
  fc.integer({ min: 4, max: 26 }).map((megahertz) => megahertz * 1e6),
  fc.constantFrom(4.8e6, 12.288e6, 19.2e6),
);
const wishes = fc
  .tuple(
    fc.oneof(fc.constant({}), fc.record({ crystal: sourceHz }), fc.record({ input: sourceHz })),
    fc.record(
      { frequency: fc.integer({ min: 1, max: 200 }).map((each) => each * 1e6), usb: fc.boolean() },
      { requiredKeys: [] },
    ),
  )
  .map(([source, rest]) => ({ ...source, ...rest }));

test("every solution keeps its chip's limits, and every refusal names a frequency that works", () => {
  const counts = { solved: 0, mended: 0 };
  const property = fc.property(
    fc.constantFrom(...SUMMARIES.map(({ name }) => name).filter((name) => name.startsWith("stm32f4"))),
    wishes,
    (chip, wish) => {
      let plan = {};
      try {
        plan = solve(chip, wish);
        expect(plan.coreHz).toBe(wish.frequency ?? plan.coreHz);
        counts.solved++;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        const nearest = /nearest that works is "(\d+) MHz"/.exec(error.message);
        if (nearest === null)
          return void expect([wish.crystal ?? wish.input, wish.usb]).toEqual([12.288e6, true]);
        plan = solve(chip, { ...wish, frequency: nearest[1] * 1e6 });
        counts.mended++;
      }
      expectWithinLimits(chip, wish, plan);
    },
  );
  fc.assert(property, { seed: 19, numRuns: 600 });
  expect(Math.min(counts.solved, counts.mended)).toBeGreaterThan(150);
});

test.each([
  ["stm32f401re", {}, 84],
  ["stm32f411ce", {}, 100],
  ["stm32f411ce", { crystal: 25e6, usb: true }, 96],
  ["stm32f446re", { input: 8e6 }, 168],
])("with no wanted frequency, the %s with %j runs at %i MHz", (chip, wish, megahertz) => {
  expect(solve(chip, wish).coreHz).toBe(megahertz * 1e6);
});

test.each([
  [{ frequency: 120e6 }, 'at 120 MHz from 16 MHz. The nearest that works is "100 MHz"'],
  [{ frequency: 100e6, usb: true }, 'with 48 MHz for USB. The nearest that works is "96 MHz"'],
  [{ crystal: 32e6 }, 'clock.crystal: "crystal" must be from 4 to 26 MHz'],
  [{ crystal: 14_745_600 }, 'Leave "crystal" out'],
])("an STM32F411 refuses %j", (wish, message) => {
  expect(() => solve("stm32f411ce", wish)).toThrow(message);
});
