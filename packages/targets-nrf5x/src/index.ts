export { startCrystal } from "./crystal.js";
export { findPin, NrfPin } from "./gpio.js";
export { NrfTicker } from "./ticker.js";
export { NrfUart, type UartPins } from "./uart.js";
