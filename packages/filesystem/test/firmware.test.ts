import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { build, runTests } from "../../build/dist/index.js";
import { folderWith, runCaptured } from "../../build/test/harness.js";

const entryOf = (name) => fileURLToPath(new URL(`firmware/${name}.ts`, import.meta.url));

it("runs littlefs with two open files on a micro:bit that has 8 KiB of RAM besides its stack, and links no FAT", async ({
  annotate,
}) => {
  const folder = folderWith({
    "main.ts": readFileSync(entryOf("two-files")),
    "solder.json": {
      targets: {
        small: { inherits: "microbit", ram: { size: "12K" }, overrides: { "target.stackSize": "4K" } },
      },
    },
  });
  const app = await build({ entry: join(folder, "main.ts"), target: "small", out: join(folder, "out") });
  const image = readFileSync(join(folder, "out/firmware.bin"));
  await annotate(`${image.length} bytes of flash`);
  expect(app.target.ram.size - app.target.stackSize).toBe(8192);
  expect(app.stackUse.unbounded).toBeUndefined();
  expect(app.stackUse.worstCase).toBeLessThanOrEqual(app.target.stackSize);
  expect(await runCaptured(app)).toMatchObject({ status: 0, stdout: "12000 12000\n" });
  expect([image.includes("metadata pair"), image.includes("cluster")]).toEqual([true, false]);
});

it("passes the conformance suite as firmware, in both formats", async () => {
  const results = await runTests({ entry: entryOf("suites"), target: "qemu-stm32f405" });
  expect(results.filter(({ outcome }) => outcome !== "passed")).toEqual([]);
  expect(results.length).toBeGreaterThan(50);
});
