export { findPin, Stm32Pin } from "./gpio.js";
export { Stm32Usart, USART1, type UsartInstance, type UsartOptions } from "./usart.js";
