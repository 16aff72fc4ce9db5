import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import type { CompileError, Refusal } from "../src/diagnostics.js";
import { refusals } from "../src/refusals.js";
import { packageFolder } from "../src/runtime.js";
import { testFolder } from "./harness/folders.js";
import { programsIn } from "./harness/programs.js";
import { refusalDifference, refusalOf } from "./harness/refusals.js";

const fixtures = programsIn(join(testFolder, "refusals")).map(({ entry }) => entry);
const errors = new Map<string, Promise<CompileError>>();

function errorOf(entry: string): Promise<CompileError> {
  const error = errors.get(entry) ?? refusalOf(entry);
  errors.set(entry, error);
  return error;
}

describe("is refused with its place, a code frame, the cause and a way out", () => {
  for (const entry of fixtures) {
    test(basename(entry), async () => {
      expect(refusalDifference(entry, await errorOf(entry))).toBeUndefined();
    });
  }
});

const BLANK = "\0";

function fits(template: string, text: string): boolean {
  const [before, ...rest] = template.split(BLANK);
  return rest.length === 0
    ? text === before
    : text.startsWith(before) && text.endsWith(rest[rest.length - 1]);
}

async function fixtureRefusals(): Promise<Refusal[]> {
  const results = await Promise.allSettled(fixtures.map(errorOf));
  return results.flatMap((result) => (result.status === "fulfilled" ? result.value.diagnostics : []));
}

function reasonsInBuiltins(): string[] {
  const folder = join(packageFolder, "builtins");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [...readFileSync(join(folder, file), "utf8").matchAll(/\brefuse\(\s*(["'])(.+?)\1,/g)])
    .map((match) => match[2]);
}

describe("has a fixture", () => {
  // A fixture for this one would take minutes, so `precision.test.ts` lowers the limits.
  const { tooManyTypes: _, ...quick } = refusals;

  test.for(Object.entries(quick))("the compiler's refusal %s", async ([, kind]) => {
    const template: Refusal = typeof kind === "function" ? kind(...Array(kind.length).fill(BLANK)) : kind;
    const isOfKind = ({ reason, hint }: Refusal) =>
      fits(template.reason, reason) && fits(template.hint, hint);
    expect((await fixtureRefusals()).some(isOfKind)).toBe(true);
  });

  test("every refusal in the built-ins", async () => {
    const covered = (await fixtureRefusals()).map(({ reason }) => reason);
    const reasons = reasonsInBuiltins();
    expect(reasons).not.toEqual([]);
    expect(reasons.filter((reason) => !covered.includes(reason))).toEqual([]);
  });
});
