import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { kvstore, storeBytes } from "./run.js";

test("each command tells of records behind a blank header, and check fails", () => {
  const folder = mkdtempSync(join(tmpdir(), "kvstore-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "store.bin");
  const bytes = storeBytes({}, Object.entries({ first: "1", lost: "2", next: "3" }));
  const key = bytes.indexOf("lost");
  writeFileSync(path, bytes.fill(0xff, key - 24, key));
  const told = expect.stringContaining('an intact record of "next"');

  const checked = kvstore("check", path);
  expect(checked).toMatchObject({ status: 1, stdout: told });
  expect(checked.stdout).not.toMatch(/nothing is lost|No damage/);
  expect(kvstore("get", path, "first")).toEqual({ status: 0, stdout: "1\n", stderr: told });
  const geometry = ["--erase-size", 1024, "--program-size", 4];
  expect(kvstore("set", path, "new", "4", ...geometry)).toMatchObject({ status: 0, stderr: told });
});
