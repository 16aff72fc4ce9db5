// What the generated module of a board with an STM32G0 is made from.

export * from "./board-parts.js";
export type { Banks } from "./drivers/flash-g0-l4.js";
export { Stm32g0Board } from "./families/g0/board.js";
export type { G0ClockPlan as ClockPlan } from "./families/g0/clocks.js";
