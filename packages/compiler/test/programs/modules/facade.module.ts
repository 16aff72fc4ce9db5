import { increment } from "./counter.module.js";

export * from "./counter.module.js";
export { default as Tally, increment as bump } from "./counter.module.js";
export const count = "shadows the re-export";
console.log("facade loads", increment());
