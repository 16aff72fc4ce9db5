export { type BlockDeviceRig, blockDeviceSuite } from "./block-device.js";
export { fileSystemSuite } from "./file-system.js";
export type { FileSystemRig } from "./file-system-rig.js";
export { type KVStoreRig, kvStoreSuite } from "./kvstore.js";
