import type { Machine, ModelOptions } from "@solder-os/sim";
import { NRF52840 } from "../boards/chips.js";
import { CONSOLE, PINS } from "../boards/nrf52840-dk.js";
import { assemble } from "./assembly.js";

export { createBoard } from "../boards/nrf52840-dk.js";

export function createModel(options: ModelOptions = {}): Machine {
  return assemble(
    { chip: NRF52840, pins: PINS, interruptCount: 48, hasLowFrequencyCrystal: true },
    CONSOLE,
    options,
  );
}
