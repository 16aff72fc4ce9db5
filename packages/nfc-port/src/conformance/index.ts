export { controllerSuite } from "./controller.js";
export { eepromSuite } from "./eeprom.js";
export type { NfcRig } from "./rig.js";
