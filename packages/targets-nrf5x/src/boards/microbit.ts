import type { Bus, ButtonWiring, LedWiring, Processor } from "@solder-os/hal";
import { NrfPin } from "../drivers/gpio.js";
import type { ConsolePins } from "./nrf-board.js";
import { Nrf51822Board } from "./nrf51822.js";
import { NO_PIN, type PinMap } from "./pins.js";

/** These lead to the interface chip, and so to the USB serial port. */
export const CONSOLE: ConsolePins = { tx: 24, rx: 25 };

export const PINS: PinMap = {
  count: 32,
  labels: [
    {
      prefix: "P",
      pins: [3, 2, 1, 4, 5, 17, 12, 11, 18, 10, 6, 26, 20, 23, 22, 21, 16, NO_PIN, NO_PIN, 0, 30],
    },
  ],
  // The chip's package has no pad for it.
  reserved: [31],
};

class Microbit extends Nrf51822Board {
  readonly name = "microbit";

  /** The top left LED of the display, between row 1 and column 1. */
  get led(): LedWiring {
    return { pin: new NrfPin(this.bus, 13), common: new NrfPin(this.bus, 4) };
  }

  override get button(): ButtonWiring {
    return { pin: "P0.17", activeLow: true, pull: "up" };
  }

  protected get pinMap(): PinMap {
    return PINS;
  }

  protected get hasLowFrequencyCrystal(): boolean {
    return false;
  }
}

export function createBoard(bus: Bus, processor: Processor): Nrf51822Board {
  return new Microbit(bus, processor, CONSOLE);
}
