import * as microbit from "../src/sim/microbit.js";
import * as nrf52 from "../src/sim/nrf52-dk.js";
import * as nrf52840 from "../src/sim/nrf52840-dk.js";

/** Each has eight pins with no other job, of which the first is an analog input. */
export const boards = [
  { name: "microbit", ...microbit, pins: ["P0", "P1", "P2", "P8", "P13", "P14", "P15", "P16"] },
  { name: "nrf52-dk", ...nrf52, pins: ["A0", "A1", "A2", "A3", "D10", "D11", "D12", "D13"] },
  { name: "nrf52840-dk", ...nrf52840, pins: ["A2", "D0", "D1", "D2", "D10", "D11", "D12", "D13"] },
];

export function start(name) {
  const { createModel, createBoard, pins } = boards.find((each) => each.name === name);
  const machine = createModel();
  return { machine, board: createBoard(machine.bus, machine.core), pins };
}
