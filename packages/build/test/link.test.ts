import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { link } from "../src/firmware/link.js";
import { formatMemoryUse } from "../src/firmware/memory-use.js";
import { listTargets, run } from "../src/index.js";
import { EMULATED, folderWith, runCaptured } from "./harness.js";

const source = readFileSync(new URL("stand-in.c", import.meta.url), "utf8");
const targets = listTargets().filter(({ name }) => EMULATED.includes(name));

async function linkStandIn(target, settings = {}) {
  const macros = { RAM_BYTES: 100, FLASH_BYTES: 3, DEPTH: 10, LAST_INTERRUPT: target.interruptCount - 1 };
  const defines = Object.entries({ ...macros, ...settings }).map(([name, value]) => `-D${name}=${value}`);
  const runtime = {
    sources: [],
    flags: ["-Os", "-nostartfiles", "--specs=nano.specs", ...defines],
    libraries: [],
  };
  const { files, memory } = await link({ source, parts: [] }, runtime, {
    target,
    flash: target.flash,
    bootloader: [],
    interruptPriorities: 1,
  });
  const folder = folderWith(Object.fromEntries(files));
  return { target, file: join(folder, "firmware.elf"), memory, folder };
}

afterEach(() => vi.unstubAllEnvs());

describe.each(targets)("on $name", (target) => {
  test("the image boots with its data, heap and last interrupt in place, and gives its status", async () => {
    expect(await runCaptured(await linkStandIn(target))).toEqual({ status: 42, stdout: "", log: "" });
  });

  test("the raw image boots too, and is as large as reported", async () => {
    const { folder, memory } = await linkStandIn(target);
    const file = join(folder, "firmware.bin");
    expect((await runCaptured({ target, file })).status).toBe(42);
    expect(readFileSync(file)).toHaveLength(memory.flash);
    expect(readFileSync(file).readUInt32LE(8 * 4)).toBe(target.flash.origin + memory.flash);
    expect(memory.staticRam + memory.stack + memory.heap).toBe(target.ram.size);
    expect(readFileSync(join(folder, "firmware.hex"), "utf8")).toMatch(/:00000001FF\s+$/);
    expect(readFileSync(join(folder, "firmware.map"), "utf8")).toContain("solder_reset");
  });

  test("a stack that overflows faults", async () => {
    expect((await runCaptured(await linkStandIn(target, { DEPTH: 100_000 }))).status).toBe(99);
  });

  test.each([
    ["flash", { FLASH_BYTES: target.flash.size }, "Remove code or constant data"],
    ["RAM", { RAM_BYTES: target.ram.size - target.stackSize - 512 }, 'lower "target.stackSize"'],
  ])("an image too large for %s gets advice", async (region, settings, advice) => {
    const error = await linkStandIn(target, settings).catch((thrown) => thrown);
    expect(error.code).toBe("DOES_NOT_FIT");
    expect(error.message).toMatch(new RegExp(`needs [\\d,]+ bytes more than the [\\d,]+ bytes of ${region}`));
    expect(error.message).toContain(advice);
  });
});

test("running says what to do when QEMU is missing, or lacks the board", async () => {
  const [target] = targets;
  const unemulated = { target: { ...target, emulator: undefined }, file: "firmware.elf" };
  await expect(run(unemulated)).rejects.toThrow("program firmware.hex into the board");
  vi.stubEnv("PATH", folderWith());
  await expect(run({ target, file: "firmware.elf" })).rejects.toThrow(
    "qemu-system-arm was not found. Install",
  );
});

test("sizes are printed against the board's", () => {
  const memory = { flash: 13_107, staticRam: 512, stack: 3072, heap: 12_800 };
  expect(
    formatMemoryUse(
      memory,
      targets.find(({ name }) => name === "microbit"),
    ),
  ).toBe(
    "Flash: 13,107 bytes of 256 KiB (5.0%)\n" +
      "RAM:   512 bytes of 16 KiB (3.1%), plus 3,072 bytes of stack and 12,800 bytes of heap\n",
  );
});
