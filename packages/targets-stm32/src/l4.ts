// What the generated module of a board with an STM32L4 is made from.

export * from "./board-parts.js";
export type { Banks } from "./drivers/flash-g0-l4.js";
export type { RtcLayout } from "./drivers/rtc-counter.js";
export { Stm32l4Board } from "./families/l4/board.js";
export type { L4ClockPlan as ClockPlan } from "./families/l4/clocks.js";
export { CALENDAR_V2, CALENDAR_V3 } from "./families/l4/layout.js";
