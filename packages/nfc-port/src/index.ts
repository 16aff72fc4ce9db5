export type { Antenna, TagIdentity } from "./antenna.js";
export type { ControllerDriver, ControllerListener, RfProtocol } from "./controller.js";
export type { EepromDriver } from "./eeprom.js";
export { NfcStatus } from "./status.js";
