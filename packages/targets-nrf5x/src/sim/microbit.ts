import type { Machine, ModelOptions } from "@solder-os/sim";
import { NRF51822 } from "../boards/chips.js";
import { CONSOLE, PINS } from "../boards/microbit.js";
import { assemble } from "./assembly.js";

export { createBoard } from "../boards/microbit.js";

export function createModel(options: ModelOptions = {}): Machine {
  return assemble(
    { chip: NRF51822, pins: PINS, interruptCount: 26, hasLowFrequencyCrystal: false },
    CONSOLE,
    options,
  );
}
