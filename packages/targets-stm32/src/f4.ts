// What the generated module of a board with an STM32F4 is made from.

export type { EmacPort } from "@solder-os/hal";
export * from "./board-parts.js";
export { type DmaColumns, dmaRoutesIn } from "./columns.js";
export type { DmaRoute } from "./dma/requests.js";
export type { Sampling } from "./drivers/adc-sampler.js";
export { Stm32f4Board } from "./families/f4/board.js";
export type { F4ClockPlan as ClockPlan } from "./families/f4/clocks.js";
