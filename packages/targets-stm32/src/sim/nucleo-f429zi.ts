// Generated from the board's description and its chip's tables. Do not edit.

import * as stm32 from "./f4.js";
import * as tables from "../boards/nucleo-f429zi.js";

export { createBoard } from "../boards/nucleo-f429zi.js";

const BOARD: stm32.BoardSpec = {
  chip: "stm32f429zi",
  interruptCount: 91,
  banks: [
    [16, 16, 16, 16, 64, 128, 128, 128, 128, 128, 128, 128],
    [16, 16, 16, 16, 64, 128, 128, 128, 128, 128, 128, 128],
  ],
  clock: { input: 8000000, frequency: 168000000, rtcCrystal: true },
  oscillatorPin: "PH0",
  button: { pin: "PC13", activeLow: false, pull: "none" },
  tables: {
    wiring: tables.WIRING,
    canRoutes: tables.canRoutes(),
    analogOutRoutes: tables.analogOutRoutes(),
    generator: tables.RNG,
    pinout: tables.PINOUT,
    serialRoutes: tables.serialRoutes(),
    i2cRoutes: tables.i2cRoutes(),
    spiRoutes: tables.spiRoutes(),
    pwmRoutes: tables.pwmRoutes(),
    analogPins: tables.ANALOG_PINS,
    converterUnit: tables.ADC1,
    crcUnit: tables.CRC,
    spareTimer: tables.TIM9,
    sampling: tables.sampling(),
    serialRequests: tables.serialRequests(),
    spiRequests: tables.spiRequests(),
    otherRequests: tables.otherRequests(),
    rmiiPins: tables.RMII_PINS,
  },
};

export function createModel(options: stm32.ModelOptions = {}): stm32.Machine {
  return stm32.createStm32f4(BOARD, options);
}
