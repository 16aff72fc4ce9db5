import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "@solder-os/build";
import { describe, expect, test } from "vitest";
import { folderWith, runCaptured } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));

/** More than the heap has room for, if each left anything behind. */
const TOGGLES = 300;

const boards = [
  {
    target: "qemu-stm32f405",
    // QEMU has no model of this GPIO, but logs the writes to it. In BSRR, bit 5 sets PA5 and bit 21 clears it.
    emulatorArguments: ["-d", "unimp"],
    write: /^GPIOA: unimplemented device write .*offset 0x0*18, value 0x0*(20|200000)\)/gm,
    high: "20",
    setUp: /^GPIOA: unimplemented device write .*offset 0x0+, value 0x0*400\)/m,
  },
  {
    target: "microbit",
    emulatorArguments: ["-trace", "nrf51_gpio_update_output_irq"],
    write: /nrf51_gpio_update_output_irq line 13 value ([01])\n/g,
    high: "1",
    setUp: /nrf51_gpio_update_output_irq line 4 value 0\n/,
  },
];

describe.each(boards)("on $target", ({ target, emulatorArguments, write, high, setUp }) => {
  const levelsIn = (log) => Array.from(log.matchAll(write), ([, value]) => Number(value === high));

  test("toggles the LED's pin and prints nothing, in 8 KiB of flash and 3 KiB of RAM", async () => {
    const small = { inherits: target, flash: { size: "8K" }, ram: { size: "3K" }, stackSize: "1K" };
    const folder = folderWith({
      "main.ts": readFileSync(entry, "utf8"),
      "solder.json": { targets: { small } },
    });
    const app = await build({ entry: join(folder, "main.ts"), target: "small", out: folder });
    const { flash, staticRam, stack, heap } = app.memory;
    expect(flash).toBeLessThanOrEqual(8 * 1024);
    expect(staticRam + stack + heap).toBeLessThanOrEqual(3 * 1024);

    const isEnough = (log) => levelsIn(log).length >= TOGGLES;
    const { stdout, log } = await runCaptured(app, { emulatorArguments, isEnough });
    expect(log).toMatch(setUp);
    expect(levelsIn(log).slice(0, TOGGLES)).toEqual(Array.from({ length: TOGGLES }, (_, turn) => turn % 2));
    expect(stdout).toBe("");
  });
});
