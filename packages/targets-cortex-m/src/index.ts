export { Nvic } from "./nvic.js";
export type { Processor, System } from "./processor.js";
export { SysTickAlarm } from "./systick-alarm.js";
export { TicklessSystem } from "./tickless-system.js";
