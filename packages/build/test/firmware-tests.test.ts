import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runTests } from "../src/index.js";
import { folderWith } from "./harness.js";

test("runs conformance suites on the micro:bit, and reports each case", async () => {
  const entry = fileURLToPath(new URL("apps/cases.ts", import.meta.url));
  const results = await runTests({ entry, target: "microbit" });
  expect(results.map(({ outcome, message }) => message || outcome)).toEqual([
    "passed",
    "needs a bench",
    "passed",
    "passed",
    "needs a bench",
    "sum: expected 2, but got 1",
  ]);
  expect(results.at(-1)).toMatchObject({ name: "fails # on purpose", outcome: "failed" });
});

test("a file that stops short is an error", async () => {
  const folder = folderWith({
    "main.ts": 'import { test } from "@solder-os/testing"; test("hangs", () => new Promise(() => {}));',
  });
  await expect(runTests({ entry: join(folder, "main.ts"), target: "node" })).rejects.toThrow(
    "stopped with status 0",
  );
});
