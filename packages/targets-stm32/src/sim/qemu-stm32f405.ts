import { Machine, type ModelOptions, UartPeer } from "@solder-os/sim";
import { CONSOLE_BAUD_RATE } from "@solder-os/targets-cortex-m";
import { QEMU_PINOUT, QEMU_SERIAL_ROUTES } from "../boards/qemu-stm32f405.js";
import { TIM2, USART1, USART2, USART3 } from "../families/f4/fixed-units.js";
import { PORTS } from "../families/f4/layout.js";
import { limitsOf } from "../families/f4/limits.js";
import { F4_PORTS, functionsOf, GpioModel, pinNamesOf } from "./gpio.js";
import { RccModel } from "./rcc.js";
import { f4Rcc } from "./rcc-f4.js";
import { TimerModel } from "./timer.js";
import { mapUsart } from "./usart.js";

export { createBoard } from "../boards/qemu-stm32f405.js";

/** The core and the timer run at QEMU's rates, whatever the RCC says. The pins and USARTs are the real chip's. */
export function createModel(options: ModelOptions = {}): Machine {
  const machine = new Machine({
    ...options,
    pins: pinNamesOf(QEMU_PINOUT),
    interruptCount: 82,
    clockHz: () => 168e6,
    referenceHz: () => 21e6,
  });
  const rcc = new RccModel(machine, f4Rcc(limitsOf("stm32f405rg")), { clock: {} });
  const functions = functionsOf(QEMU_SERIAL_ROUTES);
  for (const port of QEMU_PINOUT.lines.keys())
    new GpioModel(machine, rcc, { ...PORTS, ...F4_PORTS }, port, functions);
  for (const unit of [USART1, USART2, USART3]) mapUsart(machine, rcc, unit);
  new TimerModel(machine, rcc, TIM2, { clockHz: () => 1e9 });
  const lines = { tx: machine.pin("PA9"), rx: machine.pin("PA10") };
  machine.console = new UartPeer(machine.time, lines, { baudRate: CONSOLE_BAUD_RATE });
  return machine;
}
