export { type BlockDeviceRig, blockDeviceSuite } from "./block-device.js";
