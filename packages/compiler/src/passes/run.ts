import { dumpFunction } from "../typed/dump.js";
import type { TypedProgram } from "../typed/program.js";
import { verify } from "../typed/verify.js";
import { passes } from "./passes.js";

/** `dump` gives the text of every function, or of each that has the given name. */
export type PassListener = (pass: string, dump: (functionName?: string) => string) => void;

interface PassOptions {
  verifies: boolean;
  onPass: PassListener | undefined;
  /** Links the collector even if the program could do without. */
  keepsCollector: boolean;
}

export function runPasses(program: TypedProgram, { verifies, onPass, keepsCollector }: PassOptions): void {
  function dump(name?: string): string {
    const chosen = program.functions.filter(({ code }) => name === undefined || code.name === name);
    const note = program.needsCollector ? "" : "// The program needs no collector.\n";
    return note + chosen.map(dumpFunction).join("\n");
  }
  function finish(stage: string): void {
    onPass?.(stage, dump);
    if (verifies) verify(program, stage);
  }

  finish("freeze");
  for (const { name, needs, run } of passes) {
    if (needs !== undefined && !program.facts.world.optimizations[needs]) continue;
    run(program);
    program.needsCollector ||= keepsCollector;
    finish(name);
  }
}
