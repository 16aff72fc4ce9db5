import type { Clock } from "./clock.js";
import type { Dispatcher } from "./dispatcher.js";
import type { LedWiring, Pin } from "./gpio.js";
import type { SerialPort } from "./serial.js";

/** The ports of one board. An app hands them to the subsystems that it uses. */
export interface Board {
  /** The target's name, as `solder targets` lists it. */
  readonly name: string;
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  /** The port behind `console.log`. It is running when the app starts. */
  readonly console: SerialPort;
  readonly led: LedWiring;
  /** Finds a pin by its name in the chip's manual, such as "PA5" or "P0.13", or throws a RangeError. */
  pin(name: string): Pin;
}
