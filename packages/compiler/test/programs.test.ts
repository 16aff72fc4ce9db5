import { describe, test } from "vitest";
import { isInShare } from "../../../scripts/test/share.js";
import { expectSameOnHost } from "./harness/expect-node-behaviour.js";
import { programsIn } from "./harness/programs.js";

const programs = programsIn();

describe.concurrent("prints what Node prints", () => {
  for (const program of programs.filter(({ name }) => isInShare(name, 2))) {
    const sanitize = isInShare(`${program.name} sanitized`, 6);
    test(program.name, () => expectSameOnHost(program, { optimizations: true, sanitize }));
  }
});

describe.concurrent("prints what Node prints, without optimizations", () => {
  for (const program of programs.filter(({ name }) => isInShare(name, 40)))
    test(program.name, () => expectSameOnHost(program, { optimizations: false }));
});
