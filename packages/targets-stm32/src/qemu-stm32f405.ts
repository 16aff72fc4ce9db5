import { BaseBoard, type Board, type LedWiring, type Pin } from "@solder-os/hal";
import { Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";
import { findPin, Stm32Pin } from "./gpio.js";
import { QemuTicker } from "./qemu-ticker.js";
import { Stm32Usart, USART1 } from "./usart.js";

// QEMU's RCC reads as 0, so a wait for the PLL would hang. The clocks stay as a reset leaves them.
const RESET_CLOCK_HZ = 16_000_000;
const PORT_A = 0;

const interrupts = new Nvic(bus, processor);
const usart = new Stm32Usart(bus, interrupts, {
  instance: USART1,
  clockHz: RESET_CLOCK_HZ,
  tx: new Stm32Pin(bus, PORT_A, 9),
  rx: new Stm32Pin(bus, PORT_A, 10),
});
usart.configure(115_200);

const system = new TicklessSystem(interrupts, new QemuTicker(bus, interrupts), usart);
processor.install(system);

class QemuBoard extends BaseBoard {
  readonly name = "qemu-stm32f405";
  readonly clock = system.clock;
  readonly dispatcher = system.dispatcher;
  readonly console = usart;

  get led(): LedWiring {
    return { pin: new Stm32Pin(bus, PORT_A, 5) };
  }

  pin(name: string): Pin {
    return findPin(bus, name, "I");
  }
}

export const board: Board = new QemuBoard();
