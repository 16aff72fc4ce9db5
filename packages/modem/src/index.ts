export { CellularModem, type CellularModemOptions } from "./cellular/modem.js";
export { EspModem, type EspModemOptions } from "./esp/modem.js";
export type { PppIpv6, PppOptions, PppStatistics } from "./ppp/config.js";
export { pppIpv6 } from "./ppp/ipv6cp.js";
export { Ppp, type PppPortOptions } from "./ppp/port.js";
export type { SerialStream } from "./stream.js";
