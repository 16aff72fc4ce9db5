import { describe, expect, test } from "vitest";
import { isThorough } from "../../../scripts/test/share.js";
import { expectSameOnHost } from "./harness/expect-node-behaviour.js";
import { parseSeeds, randomProgram } from "./harness/programs.js";
import { generateProgram } from "./random/index.js";

const range = process.env.SOLDER_SEEDS ?? (isThorough ? "1-40" : "1-4");
const seeds = parseSeeds(range);
if (seeds === undefined) throw new Error(`SOLDER_SEEDS is "${range}", not a seed or a range such as 1-500`);

test("the seed alone decides the program", () => {
  const programs = seeds.map(generateProgram);
  expect(seeds.map(generateProgram)).toEqual(programs);
  expect(new Set(programs).size).toBe(seeds.length);
});

describe.concurrent.for([true, false])("prints what Node prints (optimizations: %s)", (optimizations) => {
  for (const seed of seeds)
    test(`seed ${seed}`, () => expectSameOnHost(randomProgram(seed), { optimizations }));
});
