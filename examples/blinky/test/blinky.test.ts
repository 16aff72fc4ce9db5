import { fileURLToPath } from "node:url";
import { build } from "@solder-os/build";
import { describe, expect, test } from "vitest";
import { folderWith, runCaptured } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));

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

  test("toggles the LED's pin, and prints nothing", async () => {
    const app = await build({ entry, target, out: folderWith() });
    const isEnough = (log) => levelsIn(log).length >= 8;
    const { stdout, log } = await runCaptured(app, { emulatorArguments, isEnough });
    expect(log).toMatch(setUp);
    expect(levelsIn(log).slice(0, 8)).toEqual([0, 1, 0, 1, 0, 1, 0, 1]);
    expect(stdout).toBe("");
  });

  test("takes at most 16 KiB of flash", async () => {
    const { memory } = await build({ entry, target, out: folderWith() });
    expect(memory.flash).toBeLessThanOrEqual(16 * 1024);
  });
});
