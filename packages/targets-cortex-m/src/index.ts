export type { Processor, System } from "@solder-os/hal";
export { Nvic } from "./nvic.js";
export { SysTickAlarm } from "./systick-alarm.js";
export { TicklessSystem } from "./tickless-system.js";
