import fc from "fast-check";
import { expect, test } from "vitest";
import * as f1 from "../src/families/f1/solver.js";
import * as g0 from "../src/families/g0/solver.js";
import * as l4 from "../src/families/l4/solver.js";
import { SUMMARIES } from "./own-board.js";

const SOLVERS = { f1, g0, l4 };

function solve(chip, wish) {
  return SOLVERS[chip.slice(5, 7)].solveClocks(chip, wish, (field, problem) => {
    throw new RangeError(`${field}: ${problem}`);
  });
}

function expectWithin(value, lowest, highest) {
  expect(value).toBeGreaterThanOrEqual(lowest);
  expect(value).toBeLessThanOrEqual(highest);
}

// ST's limits in MHz, stated apart from the solvers'. Each function decodes a setting of the PLL, and gives its rate.

function g0L4Oscillator(word, external, fastestInput, slowest) {
  const [source, m, n] = [word & 3, 1 + ((word >> 4) & 7), (word >> 8) & 127];
  const input = [undefined, undefined, 16, external][source] / m;
  expectWithin(input, 4, fastestInput);
  expectWithin(n, 8, 86);
  expectWithin(input * n, slowest - 1e-9, 344 + 1e-9);
  return input * n;
}

const FAMILIES = {
  g0: {
    internal: 16,
    limits: () => ({ core: 64, apb: 64, flash: [24, 48, 64] }),
    pll(_chip, word, external, usb) {
      const oscillator = g0L4Oscillator(word, external, 8, 96);
      expect((word >> 28) & 1).toBe(1);
      expectWithin(word >>> 29, 1, 7);
      if (usb) expect([(word >> 24) & 1, Math.round(oscillator / (1 + ((word >> 25) & 7)))]).toEqual([1, 48]);
      return oscillator / (1 + (word >>> 29));
    },
  },
  l4: {
    internal: 16,
    limits: (chip) =>
      /l4[p-s]/.test(chip)
        ? { core: 120, apb: 120, flash: [20, 40, 60, 80, 100, 120] }
        : { core: 80, apb: 80, flash: [16, 32, 48, 64, 80] },
    pll(_chip, word, external, usb) {
      const oscillator = g0L4Oscillator(word, external, 16, 64);
      const [q, r] = [21, 25].map((shift) => 2 + 2 * ((word >> shift) & 3));
      expect([(word >> 20) & 1, (word >> 24) & 1]).toEqual([1, 1]);
      expectWithin(oscillator / q, usb ? 48 - 1e-9 : oscillator / r / 16, 48 + 1e-9);
      return oscillator / r;
    },
  },
  f1: {
    internal: 8,
    limits: (chip) => ({
      core: { 100: 24, 101: 36, 102: 48 }[chip.slice(6, 9)] ?? 72,
      apb: 36,
      flash: [24, 48, 72],
    }),
    pll(chip, word, external, usb) {
      const isConnectivity = /f10[57]/.test(chip);
      const [isExternal, halves, multiplier] = [(word >> 16) & 1, (word >> 17) & 1, 2 + ((word >> 18) & 15)];
      const divider = 1 + (/f10[057]/.test(chip) ? word & 15 : halves);
      const input = isExternal ? external / divider : 4;
      expect(halves).toBe((divider - 1) & 1);
      expectWithin(multiplier, ...(isConnectivity ? [4, 9] : [2, 16]));
      expectWithin(input, ...(isConnectivity ? [3, 12] : [1, 25]));
      expectWithin(input * multiplier, (isConnectivity ? 18 : 16) - 1e-9, 72 + 1e-9);
      if (usb)
        expect([isExternal, Math.round((input * multiplier) / ((word >> 22) & 1 ? 1 : 1.5))]).toEqual([
          1, 48,
        ]);
      return input * multiplier;
    },
  },
};

function expectWithinLimits(family, chip, wish, plan) {
  const limits = family.limits(chip);
  const [core, apb, external] = [plan.coreHz, plan.apbHz, wish.crystal ?? wish.input].map(
    (hertz) => hertz / 1e6,
  );
  expectWithin(core, 2, Math.min(limits.core, limits.flash[plan.waitStates]));
  expectWithin(apb, 4, Math.min(limits.apb, 50));
  expect(core / (plan.apbCode < 4 ? 1 : 2 ** (plan.apbCode - 3))).toBe(apb);
  expect(Math.min(core, 2 * apb) % 1).toBe(0);
  expect(plan.boosts ?? false).toBe(core > 80);
  if (plan.pllSettings.length === 0) expect([core, external]).toEqual([family.internal, Number.NaN]);
  for (const word of plan.pllSettings)
    expect(family.pll(chip, word, external, wish.usb)).toBeCloseTo(core, 9);
}

const sourceHz = fc
  .oneof(fc.integer({ min: 4, max: 26 }), fc.constantFrom(8, 12, 16, 4.8, 19.2))
  .map((each) => each * 1e6);
const wishes = fc
  .tuple(
    fc.oneof(fc.constant({}), fc.record({ crystal: sourceHz }), fc.record({ input: sourceHz })),
    fc.record(
      { frequency: fc.integer({ min: 1, max: 130 }).map((each) => each * 1e6), usb: fc.boolean() },
      { requiredKeys: [] },
    ),
  )
  .map(([source, rest]) => ({ ...source, ...rest }));

test.each(Object.keys(FAMILIES))(
  "every solution for the %s keeps its limits, and a frequency that is offered works",
  (name) => {
    const chips = SUMMARIES.map((each) => each.name).filter((each) => each.startsWith(`stm32${name}`));
    const counts = { solved: 0, mended: 0 };
    const property = fc.property(fc.constantFrom(...chips), wishes, (chip, wish) => {
      let plan = {};
      try {
        plan = solve(chip, wish);
        expect(plan.coreHz).toBe(wish.frequency ?? plan.coreHz);
        counts.solved++;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        const nearest = /nearest that works is "(\d+) MHz"/.exec(error.message);
        if (nearest === null) return void expect(error.message).toMatch(/^clock\.(usb|crystal|input): /);
        plan = solve(chip, { ...wish, frequency: nearest[1] * 1e6 });
        counts.mended++;
      }
      expectWithinLimits(FAMILIES[name], chip, wish, plan);
    });
    fc.assert(property, { seed: 19, numRuns: 600 });
    expect(Math.min(counts.solved, counts.mended)).toBeGreaterThan(50);
  },
);

test.each([
  ["stm32g030f6", {}, 64],
  ["stm32g0b1re", { crystal: 25e6 }, 64],
  ["stm32l432kc", {}, 80],
  ["stm32l4r5zi", { input: 8e6 }, 120],
  ["stm32f103c8", {}, 64],
  ["stm32f103c8", { crystal: 8e6, usb: true }, 72],
  ["stm32f100rb", { crystal: 8e6 }, 24],
])("with no wanted frequency, the %s with %j runs at %i MHz", (chip, wish, megahertz) => {
  expect(solve(chip, wish).coreHz).toBe(megahertz * 1e6);
});

test.each([
  ["stm32f103c8", { frequency: 72e6 }, 'at 72 MHz from 8 MHz. The nearest that works is "64 MHz"'],
  ["stm32f103c8", { crystal: 25e6 }, '"crystal" must be from 4 to 16 MHz'],
  ["stm32f103c8", { usb: true }, 'Give the board a "crystal"'],
  ["stm32g071rb", { frequency: 8e6 }, 'The nearest that works is "12 MHz"'],
  ["stm32g071rb", { usb: true }, "this chip has no USB"],
  ["stm32l476rg", { frequency: 120e6 }, 'The nearest that works is "80 MHz"'],
])("an %s refuses %j", (chip, wish, message) => {
  expect(() => solve(chip, wish)).toThrow(message);
});
