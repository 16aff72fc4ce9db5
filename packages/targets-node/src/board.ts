import type { Board, Pin } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { MemoryPin } from "./memory-pin.js";
import { StdioPort } from "./stdio-port.js";

/** This computer as a board. It has a pin for every name, so an app written for any chip finds its own. */
export function createHostBoard(): Board {
  const pins = new Map<string, Pin>();

  function pin(name: string): Pin {
    const found = pins.get(name) ?? new MemoryPin();
    pins.set(name, found);
    return found;
  }

  return {
    name: "node",
    clock: standardClock,
    dispatcher: standardDispatcher,
    console: new StdioPort(),
    led: { pin: pin("LED") },
    pin,
  };
}
