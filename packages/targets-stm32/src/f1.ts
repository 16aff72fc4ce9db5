// What the generated module of a board with an STM32F1 is made from.

export * from "./board-parts.js";
export { Stm32f1Board } from "./families/f1/board.js";
export type { F1ClockPlan as ClockPlan } from "./families/f1/clocks.js";
