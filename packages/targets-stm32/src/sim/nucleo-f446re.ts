import { type Machine, type ModelOptions, UartPeer } from "@solder-os/sim";
import { CONSOLE_BAUD_RATE } from "@solder-os/targets-cortex-m";
import { NUCLEO_PINOUT } from "../boards/nucleo-pinout.js";
import { createStm32f446 } from "./stm32f446.js";

export { createBoard } from "../boards/nucleo-f446re.js";

export function createModel(options: ModelOptions = {}): Machine {
  const machine = createStm32f446(NUCLEO_PINOUT, options);
  machine.pin("PC13").connect("the button's resistor").pull("up");
  const lines = { tx: machine.pin("PA2"), rx: machine.pin("PA3") };
  machine.console = new UartPeer(machine.time, lines, { baudRate: CONSOLE_BAUD_RATE });
  return machine;
}
