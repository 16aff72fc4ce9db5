export type { ConsolePins, InstanceTable } from "./boards/nrf-board.js";
export { type Nrf52Wiring, Nrf52832Board, Nrf52833Board, Nrf52840Board } from "./boards/nrf52.js";
export { Nrf51822Board } from "./boards/nrf51822.js";
export type { LabelRow, PinMap } from "./boards/pins.js";
export type { LowFrequencySource } from "./drivers/clocks.js";
export type { SerialBufferSizes } from "./drivers/uarte.js";
