import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { onlyIf } from "../../../../scripts/suite/conditions.js";

test(
  "the table of Node's members is up to date",
  onlyIf(process.version.startsWith("v20."), "Node 20"),
  () => {
    const script = fileURLToPath(new URL("node-members.js", import.meta.url));
    const described = execFileSync(process.execPath, [script], { encoding: "utf8", env: {} });
    const table = readFileSync(new URL("../../src/node-members.ts", import.meta.url), "utf8");
    expect(table, `run "node ${script} --write"`).toBe(described);
  },
);
