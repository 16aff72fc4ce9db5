import { describe, test } from "vitest";
import { isInShare, isThorough } from "../../../scripts/test/share.js";
import { expectSameInQemu } from "./harness/expect-node-behaviour.js";
import { programNamed, programsIn, randomProgram } from "./harness/programs.js";
import { emulatedTargets } from "./harness/qemu.js";

const SEEDS = isThorough ? [1, 2, 3, 4, 5, 6] : [1];
const ALWAYS = ["memory/short-lived-cycles-and-promises.ts", "exceptions/uncaught-error.ts"];

describe.concurrent.for(emulatedTargets)("prints what Node prints, on %s", (target) => {
  const others = programsIn().filter(
    ({ name, isLarge }) => !isLarge && !ALWAYS.includes(name) && isInShare(`${name} on ${target}`, 80),
  );
  for (const program of [...ALWAYS.map(programNamed), ...others])
    test(program.name, () => expectSameInQemu(program, target));
  for (const seed of SEEDS) test(`seed ${seed}`, () => expectSameInQemu(randomProgram(seed), target));
});
