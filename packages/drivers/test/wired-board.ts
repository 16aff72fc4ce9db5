import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { Machine } from "@solder-os/sim";
import { referenceBoard } from "../../sim/test/reference-board.js";

/** Runs the body on the simulator's wire-level ports, whose pins are A to F. */
export function onWires(body) {
  const machine = new Machine({ pins: [..."ABCDEF"], interruptCount: 1, clockHz: () => 1e6 });
  const board = { ...referenceBoard(machine), clock: standardClock, dispatcher: standardDispatcher };
  const wires = (pins) =>
    Object.fromEntries(Object.entries(pins).map(([role, name]) => [role, machine.pin(name)]));
  return machine.run(() => body({ machine, board, wires }), { limitMs: 60_000 });
}

export function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code;
  }
}
