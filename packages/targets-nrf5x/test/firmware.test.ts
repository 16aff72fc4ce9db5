import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build, runTests } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { boards } from "./boards.js";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

test("microbit passes the suites' cases that need no outside device, in QEMU", async () => {
  const results = await runTests({ entry: path("firmware/conformance.ts"), target: "microbit" });
  expect(results.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  const passed = results.filter(({ outcome }) => outcome === "passed").map(({ name }) => name.split(":")[0]);
  expect(new Set(passed)).toEqual(
    new Set(["clock", "dispatcher", "gpio", "ticker", "flash", "random", "serial"]),
  );
});

test.for(boards)(
  "every driver compiles for $name, with handlers that cannot allocate",
  async ({ name }, context) => {
    if (name !== boards.at(-1).name) skipUnlessSampled(context, { oneIn: 3 });
    const app = await build({ entry: path("firmware/every-driver.ts"), target: name, out: folderWith() });
    expect(app.memory.flash).toBeLessThan(96 * 1024);
  },
);

test("a control loop in whole numbers links no multiplication of doubles, and no priorities", async () => {
  const out = folderWith();
  await build({ entry: path("firmware/whole-numbers.ts"), target: "nrf52-dk", out });
  const code = readFileSync(join(out, "firmware.c"), "utf8");
  expect(code).toMatch(/drivers[\\/]pwm-timing\.ts/);
  // These lines only keep the C library's arithmetic out, and are not linked unless something else calls them.
  expect(code.replace(/^so_value so_\w+\(.*return so_(add_whole|\w+_slowly)\(.*$/gm, "")).not.toMatch(
    /so_multiply|so_divide|\bdouble\b|setPriority/,
  );
});
