import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import type { TestResult } from "@solder-os/testing";
import { build } from "./build.js";
import { BuildError } from "./error.js";
import { run } from "./run.js";

export interface TestRunOptions {
  /** A file of tests written on `@solder-os/testing`. */
  readonly entry: string;
  readonly target: string;
  /** In real milliseconds, not counting the build. Defaults to two minutes. */
  readonly timeout?: number;
}

const RESULT_LINE = /^(not )?ok \d+ - (.*?)(?: # (.*))?$/gm;

function resultsIn(output: string): TestResult[] {
  return Array.from(output.matchAll(RESULT_LINE), ([, failed, escaped, note]): TestResult => {
    const name = escaped.replaceAll("\\#", "#");
    if (failed) return { name, outcome: "failed", message: note ?? "" };
    if (note === undefined) return { name, outcome: "passed", message: "" };
    return { name, outcome: "skipped", message: note.slice("SKIP ".length) };
  });
}

/** Builds a test file, runs it on virtual time, and gives each case's result. Rejects if it stops short. */
export async function runTests({ entry, target, timeout = 120_000 }: TestRunOptions): Promise<TestResult[]> {
  const out = await mkdtemp(join(tmpdir(), "solder-"));
  try {
    const app = await build({ entry, target, out });
    const stream = new PassThrough();
    const printed = text(stream);
    const signal = AbortSignal.timeout(timeout);
    const status = await run(app, { stdout: stream, stderr: stream, virtualTime: true, signal }).catch(
      (error) => {
        if (!signal.aborted) throw error;
      },
    );
    stream.end();
    const output = await printed;
    const results = resultsIn(output);
    const isComplete = results.length > 0 && output.split(/\r?\n/).includes(`1..${results.length}`);
    if (isComplete && (status === 0 || results.some(({ outcome }) => outcome === "failed"))) return results;
    const ending = status === undefined ? `ran for more than ${timeout} ms` : `stopped with status ${status}`;
    throw new BuildError("CANNOT_RUN", `${entry} ${ending} on ${target}, after printing:\n${output}`);
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}
