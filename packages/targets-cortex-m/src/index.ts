export type { Processor, System } from "@solder-os/hal";
export { CONSOLE_BAUD_RATE } from "./console.js";
export { locateFirmware } from "./firmware.js";
export { Itm, type ItmOptions } from "./itm.js";
export { Nvic } from "./nvic.js";
export { type DeepSleep, waitDeeply } from "./power.js";
export { SysTickAlarm } from "./systick-alarm.js";
export { SysTickCounter } from "./systick-counter.js";
export { TicklessSystem } from "./tickless-system.js";
