export type { BlockDevice } from "./block-device.js";
export { KVStoreError, type KVStoreErrorCode } from "./error.js";
export { type FileInfo, type FileSystem, OpenFlag } from "./file-system.js";
export type { KeyInfo, KVStore, SetOptions, ValueRange, ValueWriter } from "./kvstore.js";
export { getUint16, getUint32, setUint16, setUint32 } from "./little-endian.js";
export { StorageStatus } from "./status.js";
