import type { Dice } from "./dice.js";

/**
 * What a variable is meant to hold. Each kind includes the ones before it. An `integer` may still overflow or
 * become -0 or NaN: it only leaves the compiler a range that is worth tracking.
 */
export type Kind = "integer" | "number" | "mixed";

export type Primitive = number | string | boolean | null | undefined;

export const kinds: readonly Kind[] = ["integer", "number", "mixed"];

/** Where a representation ends, and the square roots of those places. */
const edges = [
  ...[7, 8, 15, 16, 24, 30, 31, 31, 31, 31, 32, 32, 32, 47, 48, 48, 52, 53, 53, 63].map((bits) => 2 ** bits),
  46341,
  94906266,
];

const oddNumbers = [-0, -0, NaN, NaN, Infinity, -Infinity, 0.5, -0.5, 1.5, -2.5, 0.1, 1e21, 1e-7, 5e-324];
const nonNumbers = [
  undefined,
  undefined,
  null,
  null,
  true,
  false,
  "",
  "0",
  "-0",
  "7",
  "10",
  " 2 ",
  "0x10",
  "a",
];

/** Ranges that just fit a C type, or that hold the operands for which C and JavaScript disagree. */
const tightRanges = [
  [-(2 ** 31), -1, 0, 2 ** 31 - 1],
  [-(2 ** 31), -1, 1],
  [-(2 ** 31), 2 ** 31 - 1],
  [0, 2 ** 31 - 1],
  [0, 2 ** 31, 2 ** 32 - 1],
  [-1, 0, 1],
  [-1, 0, 1],
  [-4, -1, 2],
  [-(2 ** 47), 1, 2 ** 47 - 1],
  [0, 2 ** 48 - 1],
];

export function edge(dice: Dice): number {
  return dice.pick(edges) * dice.pick([1, 1, -1]);
}

export function integer(dice: Dice): number {
  return dice.choose(
    [3, () => dice.between(-1, 1)],
    [3, () => dice.between(-9, 40)],
    [5, () => edge(dice) + dice.pick([-2, -1, -1, 0, 0, 1])],
    [1, () => dice.between(-(2 ** 31), 2 ** 31 - 1)],
  );
}

export function value(dice: Dice, kind: Kind): Primitive {
  return dice.choose<Primitive>(
    [4, () => integer(dice)],
    kind !== "integer" && [2, () => dice.pick(oddNumbers)],
    kind !== "integer" && [1, () => integer(dice) + 0.5],
    kind === "mixed" && [7, () => dice.pick(nonNumbers)],
  );
}

/** Up to five values for a variable. The analysis sees their hull, and the run reaches both its ends. */
export function table(dice: Dice, kind: Kind): Primitive[] {
  const centre = dice.chance(0.3) ? 0 : edge(dice);
  const integers = dice.choose(
    [7, () => dice.pick(tightRanges)],
    [3, () => [centre - 1, centre, centre + 1].slice(dice.between(0, 1), dice.between(2, 3))],
    [2, () => [0, centre - Math.sign(centre) * dice.between(0, 1)]],
    [2, () => [-Math.abs(centre) || -1, dice.between(-1, 1), Math.abs(centre) - dice.between(0, 1)]],
    [2, () => dice.several(2, 3, () => integer(dice))],
  );
  if (kind === "integer") return integers;
  // One stranger among integers is what a range most easily forgets.
  const strangers = dice.several(1, integers.length > 3 ? 1 : 2, () =>
    dice.pick<Primitive>(kind === "mixed" ? nonNumbers : oddNumbers),
  );
  return [...integers, ...strangers];
}

export function literal(primitive: Primitive): string {
  if (typeof primitive === "string") return JSON.stringify(primitive);
  if (Object.is(primitive, -0)) return "(-0)";
  return typeof primitive === "number" && primitive < 0 ? `(${primitive})` : String(primitive);
}

export function arrayLiteral(primitives: Primitive[]): string {
  return `[${primitives.map(literal).join(", ")}]`;
}
