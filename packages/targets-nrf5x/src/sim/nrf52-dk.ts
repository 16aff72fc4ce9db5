import type { Machine, ModelOptions } from "@solder-os/sim";
import { NRF52832 } from "../boards/chips.js";
import { CONSOLE, PINS } from "../boards/nrf52-dk.js";
import { assemble } from "./assembly.js";

export { createBoard } from "../boards/nrf52-dk.js";

export function createModel(options: ModelOptions = {}): Machine {
  return assemble(
    { chip: NRF52832, pins: PINS, interruptCount: 39, hasLowFrequencyCrystal: true },
    CONSOLE,
    options,
  );
}
