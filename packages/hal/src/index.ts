export type { Board } from "./board.js";
export type { Bus } from "./bus.js";
export type { Alarm, Clock } from "./clock.js";
export type { Dispatcher, Task } from "./dispatcher.js";
export type { Drive, LedWiring, Pin, Pull } from "./gpio.js";
export type { Interrupts } from "./interrupts.js";
export type { SerialPort } from "./serial.js";
export { Status } from "./status.js";
export type { HardwareTicker } from "./ticker.js";
