import { BaseBoard, type FullBoard, type LedWiring, type Pin } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { MemoryPin } from "./memory-pin.js";
import { StdioPort } from "./stdio-port.js";

class HostBoard extends BaseBoard {
  readonly name = "node";
  readonly clock = standardClock;
  readonly dispatcher = standardDispatcher;
  readonly console = new StdioPort();
  readonly #pins = new Map<string, Pin>();

  get led(): LedWiring {
    return { pin: this.pin("LED") };
  }

  pin(name: string): Pin {
    const found = this.#pins.get(name) ?? new MemoryPin();
    this.#pins.set(name, found);
    return found;
  }
}

/** This computer as a board. It has a pin for every name, so an app written for any chip finds its own. */
export function createHostBoard(): FullBoard {
  return new HostBoard();
}
