export { DigitalIn, type DigitalInOptions } from "./digital-in.js";
export { DigitalOut, type DigitalOutOptions } from "./digital-out.js";
export { DriverError, type DriverErrorCode } from "./error.js";
export { Led } from "./led.js";
export { Serial, type SerialOptions } from "./serial.js";
export type { WaitOptions } from "./waiter.js";
