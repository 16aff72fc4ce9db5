// The text of a board's modules. Whatever a user wrote goes into them as JSON.

import type { ChipFacts } from "./facts.js";
import type { BoardPlan } from "./plan.js";

export const FILES = {
  board: "./own-board.js",
  module: "./own-board.start.js",
  model: "./own-board.model.js",
};

export const START = `import { bus, processor, provideCrypto } from "@solder-os/targets-cortex-m/native";
import { createBoard } from "${FILES.board}";

export const board = createBoard(bus, processor);
provideCrypto(board);
`;

const json = JSON.stringify;
const getter = (name: string, body: string): string => `  get ${name}() {\n    ${body};\n  }\n`;

function ledOf(name: string, { led }: BoardPlan): string {
  if (led === undefined) {
    const problem = `${name} has no LED: give it one as "led" in solder.json`;
    return `throw new HalError("UNSUPPORTED", ${json(problem)})`;
  }
  const common = led.common === undefined ? "" : `, common: this.pinNumbered(${led.common})`;
  return `return { pin: this.pinNumbered(${led.pin}), activeLow: ${led.activeLow}${common} }`;
}

export function writeBoard(name: string, { data }: ChipFacts, plan: BoardPlan): string {
  const parent = `Nrf${data.name.slice("nRF".length)}Board`;
  const members = [
    `  name = ${json(name)};\n`,
    getter("led", ledOf(name, plan)),
    plan.button
      ? getter("button", `return ${json(plan.button)}`)
      : '  has(peripheral) {\n    return peripheral !== "button" && super.has(peripheral);\n  }\n',
    getter("pinMap", "return PINS"),
    getter("hasLowFrequencyCrystal", `return ${plan.hasLowFrequencyCrystal}`),
    plan.flashEnd && getter("usableFlashSize", `return ${plan.flashEnd}`),
  ];
  return `import { HalError } from "@solder-os/hal";
import { ${parent} } from "./index.js";

export const CONSOLE = ${json(plan.console)};
export const PINS = ${json(plan.pins)};

class OwnBoard extends ${parent} {
${members.filter(Boolean).join("\n")}}

export function createBoard(bus, processor) {
  return new OwnBoard(bus, processor, CONSOLE, ${json(plan.wiring)});
}
`;
}

export function writeModel({ data }: ChipFacts, plan: BoardPlan, interruptCount: number): string {
  const chip = data.name.toUpperCase();
  return `import { CONSOLE, PINS } from "${FILES.board}";
import { assemble, ${chip} } from "./sim/nrf52.js";

export { createBoard } from "${FILES.board}";

export function createModel(options = {}) {
  const hasLowFrequencyCrystal = ${plan.hasLowFrequencyCrystal};
  const spec = { chip: ${chip}, pins: PINS, interruptCount: ${interruptCount}, hasLowFrequencyCrystal };
  return assemble(spec, CONSOLE, options);
}
`;
}
