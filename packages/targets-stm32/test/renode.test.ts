// @needs firmware renode
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { build, runTests } from "../../build/dist/index.js";
import { folderWith } from "../../build/test/harness.js";
import { WITH_RENODE } from "../../build/test/renode/harness.js";

const path = (name) => fileURLToPath(new URL(`renode/${name}`, import.meta.url));

test("Renode's DMA controller serves SPI and a serial port's blocks", WITH_RENODE, async () => {
  const sent = join(folderWith(), "usart1.txt");
  const renode = {
    files: [path("dma.repl"), path("dma.py")],
    commands: [`sysbus.usart1 CreateFileBackend "${sent}" true`],
  };
  const results = await runTests({ entry: path("dma.ts"), target: "nucleo-f429zi", renode });
  expect(results.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  const passed = results.filter(({ outcome }) => outcome === "passed").map(({ name }) => name.split(":")[0]);
  expect(passed).toEqual(["spi", "serial"]);
  expect([...readFileSync(sent)]).toEqual(Array.from({ length: 100 }, (_, index) => 32 + (index % 90)));
});

test("an STM32F1 and an STM32F4 exchange CAN frames", WITH_RENODE, async () => {
  const out = folderWith();
  await build({ entry: path("can-answerer.ts"), target: "nucleo-f446re", out });
  const commands = [
    'emulation CreateCANHub "hub"',
    "connector Connect sysbus.can1 hub",
    'mach create "other"',
    `machine LoadPlatformDescription "${path("../../renode/stm32f446.repl")}"`,
    `sysbus LoadHEX "${join(out, "firmware.hex")}"`,
    "cpu VectorTableOffset 0",
    "connector Connect sysbus.can1 hub",
    'mach set "board"',
  ];
  const results = await runTests({
    entry: path("can-asker.ts"),
    target: "nucleo-f103rb",
    renode: { commands },
  });
  expect(results).toMatchObject([{ outcome: "passed" }]);
});
