import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/notes.js", import.meta.url));

test("keeps notes from one process to the next, and loses none to a bad name", () => {
  const cwd = folderWith();
  const notes = (...args) =>
    spawnSync(process.execPath, [entry, "my.kv", ...args], { cwd, encoding: "utf8" });
  notes("shopping", "crème fraîche");
  notes("call", "Ada");
  notes("old", "gone soon");
  notes("old");
  expect(notes("a/b", "text")).toMatchObject({ status: 1, stderr: expect.stringContaining("a/b") });
  expect(notes().stdout).toBe("call: Ada\nshopping: crème fraîche\n");
});
