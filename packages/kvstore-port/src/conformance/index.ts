export { type BlockDeviceRig, blockDeviceSuite } from "./block-device.js";
export { type KVStoreRig, kvStoreSuite } from "./kvstore.js";
