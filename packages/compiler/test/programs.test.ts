import { describe, test } from "vitest";
import { expectSameOnHost } from "./harness/expect-node-behaviour.js";
import { programsIn } from "./harness/programs.js";

describe.concurrent.for([true, false])("prints what Node prints (optimizations: %s)", (optimizations) => {
  for (const program of programsIn()) test(program.name, () => expectSameOnHost(program, optimizations));
});
