import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build, run, runTests } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { VARIANTS } from "./variants.js";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

test("qemu-stm32f405 passes the suites' cases that need no outside device, in QEMU", async () => {
  const results = await runTests({ entry: path("firmware/conformance.ts"), target: "qemu-stm32f405" });
  expect(results.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  const passed = results.filter(({ outcome }) => outcome === "passed").map(({ name }) => name.split(":")[0]);
  expect(passed).toEqual(["clock", "dispatcher", "power", "serial"]);
});

test("USART2 is QEMU's second serial port", async () => {
  const out = folderWith();
  const app = await build({ entry: path("firmware/second-usart.ts"), target: "qemu-stm32f405", out });
  const file = join(out, "usart2.txt");
  expect(await run(app, { virtualTime: true, emulatorArguments: ["-serial", `file:${file}`] })).toBe(0);
  expect(readFileSync(file, "utf8")).toBe("AT\r");
});

test("every driver compiles for nucleo-f446re, and blinky pays for none that it leaves closed", async () => {
  const flashOf = async (entry) =>
    (await build({ entry: path(entry), target: "nucleo-f446re", out: folderWith() })).memory.flash;
  expect(await flashOf("firmware/every-driver.ts")).toBeLessThan(96 * 1024);
  expect(await flashOf("../../../examples/blinky/src/main.ts")).toBeLessThan(16 * 1024);
});

test.for(["nucleo-g071rb", "nucleo-l476rg", "bluepill-f103c8"])(
  "blinky needs no collector on %s",
  async (target, context) => {
    skipUnlessSampled(context, { oneIn: 3 });
    const app = await build({
      entry: path("../../../examples/blinky/src/main.ts"),
      target,
      out: folderWith(),
    });
    expect(app.memory.flash).toBeLessThan(12 * 1024);
  },
);

test.for(VARIANTS)("every driver compiles for a board with an $chip", async (mine, context) => {
  skipUnlessSampled(context, { oneIn: VARIANTS.length });
  const out = folderWith({
    "solder.json": { targets: { mine } },
    "main.ts": readFileSync(path("firmware/every-driver.ts")),
  });
  const app = await build({ entry: join(out, "main.ts"), target: "mine", out });
  expect(app.memory.flash).toBeLessThan(96 * 1024);
});

test("the drivers that only nucleo-f429zi has compile for it", async () => {
  const app = await build({
    entry: path("../../targets-mps2/test/firmware/reflector.ts"),
    target: "nucleo-f429zi",
    out: folderWith(),
  });
  expect(app.memory.flash).toBeLessThan(48 * 1024);
});
