import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { isThorough } from "../../../scripts/test/share.js";
import { runTests } from "../../build/dist/index.js";

const folder = new URL("portable/", import.meta.url);
const files = readdirSync(folder).filter((file) => file.endsWith(".test.ts"));
const runs = [
  ["message.test.ts", "microbit"],
  ...(isThorough ? files.map((file) => [file, "qemu-stm32f405"]) : []),
];

it.each(runs)("passes %s as firmware on %s", async (file, target) => {
  const entry = fileURLToPath(new URL(file, folder));
  const results = await runTests({ entry, target });
  expect(results.filter(({ outcome }) => outcome !== "passed")).toEqual([]);
  expect(results).toHaveLength(readFileSync(entry, "utf8").match(/^test\(/gm).length);
});
