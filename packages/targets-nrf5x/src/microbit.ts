import { BaseBoard, type Board, type LedWiring, type Pin } from "@solder-os/hal";
import { Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";
import { startCrystal } from "./crystal.js";
import { findPin, NrfPin } from "./gpio.js";
import { NrfTicker } from "./ticker.js";
import { NrfUart } from "./uart.js";

startCrystal(bus);

const interrupts = new Nvic(bus, processor);
// These pins lead to the interface chip, and so to the USB serial port.
const uart = new NrfUart(bus, interrupts, { tx: new NrfPin(bus, 24), rx: new NrfPin(bus, 25) });
uart.configure(115_200);

const system = new TicklessSystem(interrupts, new NrfTicker(bus, interrupts), uart);
processor.install(system);

class Microbit extends BaseBoard {
  readonly name = "microbit";
  readonly clock = system.clock;
  readonly dispatcher = system.dispatcher;
  readonly console = uart;

  /** The top left LED of the display, between row 1 and column 1. */
  get led(): LedWiring {
    return { pin: new NrfPin(bus, 13), common: new NrfPin(bus, 4) };
  }

  pin(name: string): Pin {
    return findPin(bus, name);
  }
}

export const board: Board = new Microbit();
