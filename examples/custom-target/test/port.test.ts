import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, run, runTests } from "@solder-os/build";
import { expect, test } from "vitest";
import { folderWith } from "../../../packages/build/test/harness.js";

const target = "qemu-lm3s6965";
const path = (name) => fileURLToPath(new URL(name, import.meta.url));

test("passes the suites' cases that need no outside device, in QEMU", async () => {
  const results = await runTests({ entry: path("firmware/conformance.ts"), target });
  expect(results.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  const passed = results.filter(({ outcome }) => outcome === "passed").map(({ name }) => name.split(":")[0]);
  expect(passed).toEqual(["clock", "dispatcher", "power", "gpio", "serial", "alarms", "refusals"]);
});

test("QEMU sees the bytes, the pin's levels and the clock that the drivers claim", async () => {
  const line = "Hello, wörld\n";
  const out = folderWith({ "uart1.in": line, "uart1.out": "" });
  const app = await build({ entry: path("firmware/wires.ts"), target, out });
  const emulatorArguments = [
    ...["-serial", `pipe:${join(out, "uart1")}`, "-serial", `file:${join(out, "uart2.out")}`],
    ...["-d", "trace:pl061_set_output,trace:clock_update", "-D", join(out, "trace")],
  ];
  expect(await run(app, { emulatorArguments })).toBe(0);
  const read = (name) => readFileSync(join(out, name), "utf8");
  expect([read("uart1.out"), read("uart2.out")]).toEqual([line, line]);
  expect(
    read("trace")
      .match(/(?<=setting output 6 to )\d/g)
      .join(""),
  ).toBe("1010");
  expect(
    read("trace")
      .match(/(?<=val=)\d+(?=Hz)/g)
      .at(-1),
  ).toBe("25000000");
});
