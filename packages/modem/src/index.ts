export type { SerialStream } from "./esp/channel.js";
export { EspModem, type EspModemOptions } from "./esp/modem.js";
