import { createHash } from "node:crypto";
import { describe, test } from "vitest";
import { expectSameInQemu } from "./harness/expect-node-behaviour.js";
import { type Program, programNamed, programsIn, randomProgram } from "./harness/programs.js";
import { emulatedTargets } from "./harness/qemu.js";

const SEEDS = [1, 2, 3, 4, 5, 6];
const ALWAYS = ["memory/short-lived-cycles-and-promises.ts", "exceptions/uncaught-error.ts"];

/** One in five, by a hash of the name, so that a new program does not change which others run. */
function isInShare({ name }: Program): boolean {
  return createHash("sha256").update(name).digest().readUInt32LE() % 5 === 0;
}

const candidates = programsIn().filter((program) => !program.isLarge && !ALWAYS.includes(program.name));
const programs = [...ALWAYS.map(programNamed), ...candidates.filter(isInShare)];

describe.concurrent.for(emulatedTargets)("prints what Node prints, on %s", (target) => {
  for (const program of programs) test(program.name, () => expectSameInQemu(program, target));
  for (const seed of SEEDS) test(`seed ${seed}`, () => expectSameInQemu(randomProgram(seed), target));
});
