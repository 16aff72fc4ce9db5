import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build, listTargets } from "../src/index.js";
import { folderWith } from "./harness.js";

const folder = fileURLToPath(new URL("../../../examples", import.meta.url));
const entryOf = (example) => join(folder, example, "src/main.ts");
/** One with a solder.json has targets of its own, which its own tests build for. */
const examples = readdirSync(folder).filter(
  (name) => existsSync(entryOf(name)) && !existsSync(join(folder, name, "solder.json")),
);
const boards = listTargets(folder).filter(({ platform }) => platform === "cortex-m");

/** The boards that lack what an example needs. */
const LACKING = {
  "boot-counter": ["mps2-an386"],
  button: ["mps2-an386", "qemu-stm32f405"],
  "control-loop": ["mps2-an386", "qemu-stm32f405", "microbit"],
  logger: ["mps2-an386", "qemu-stm32f405", "microbit"],
  ethernet: ["qemu-stm32f405", "nucleo-f446re", "microbit", "nrf52-dk", "nrf52840-dk"],
  thermometer: ["mps2-an386", "qemu-stm32f405"],
  "nfc-tag": ["mps2-an386", "qemu-stm32f405", "nucleo-f446re", "microbit"],
};

/** The tests of their chips' package compile their other drivers. */
const ONLY = {
  "nucleo-f429zi": ["blinky", "button", "ethernet"],
  "nucleo-f401re": ["blinky"],
  "blackpill-f411ce": ["blinky"],
  "stm32f4-discovery": ["blinky"],
  "nucleo-g071rb": ["blinky", "button"],
  "nucleo-l476rg": ["blinky", "button"],
  "nucleo-f103rb": ["blinky", "button"],
  "bluepill-f103c8": ["blinky"],
  "microbit-v2": ["blinky", "button"],
  "xiao-nrf52840": ["blinky"],
};

function boardsFor(example) {
  return boards.filter(
    ({ name }) => !LACKING[example]?.includes(name) && (ONLY[name]?.includes(example) ?? true),
  );
}

for (const example of examples) {
  const [first] = boardsFor(example);
  test.for(boardsFor(example))(`${example} builds for $name`, async (board, context) => {
    if (board !== first) skipUnlessSampled(context, { oneIn: 15, orChanged: [join(folder, example, "src")] });
    const app = await build({ entry: entryOf(example), target: board.name, out: folderWith() });
    expect(app.memory.flash).toBeLessThan(board.flash.size / 2);
  });
}
