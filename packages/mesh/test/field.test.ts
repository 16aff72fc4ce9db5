// @needs time
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { depthOf, placeNodes, runField } from "../bench/field.js";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";

const seeds = Array.from({ length: 20 }, (_, index) => index + 1);

test.for(seeds)(
  "50 nodes on lossy links join, deliver 99 of 100 readings and heal, from seed %i",
  async (seed, context) => {
    if (seed > 2) skipUnlessSampled(context, { oneIn: 9 });
    const places = placeNodes(50, 7, seed);
    expect(depthOf(places)).toBe(6);
    const run = await runField({ SimulatedMesh, borderRouter }, { places, seed });
    expect(run.joinSeconds).toBeLessThan(30);
    expect(run.orphans).toBeGreaterThan(10);
    expect(run.healSeconds).toBeLessThan(60);
    expect(run.taken).toBeGreaterThan(380);
    expect(run.delivered / run.taken).toBeGreaterThanOrEqual(0.99);
    for (const { stack } of run.network.nodes) expect(stack.statistics.malformed).toBe(0);
  },
);
