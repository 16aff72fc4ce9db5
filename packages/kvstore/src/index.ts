export {
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type KVStoreErrorCode,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
export { FileSystemStore, type FileSystemStoreOptions } from "./file-system-store/file-system-store.js";
export { DeviceKey, type FillRandom, type ReservedDataStore } from "./secure/device-key.js";
export type { RollbackStore } from "./secure/pins.js";
export { SecureStore, type SecureStoreOptions } from "./secure/secure-store.js";
export type { Damage, StoreReport, StrandedRecord } from "./tdb/report.js";
export { TDBStore, type TDBStoreOptions } from "./tdb/tdb-store.js";
export {
  type BlockDeviceKind,
  type OpenedStorage,
  openTopology,
  type StorageHardware,
  type StorageSettings,
} from "./topologies/configured.js";
export type { InternalAddress, InternalFlash } from "./topologies/placement.js";
export {
  type FileSystemTopologyOptions,
  fileSystemTopology,
  type SecureTopology,
  type TdbExternalNoRbpOptions,
  type TdbExternalOptions,
  type TdbInternalOptions,
  tdbExternalNoRbpTopology,
  tdbExternalTopology,
  tdbInternalTopology,
} from "./topologies/predefined.js";
export { Topology } from "./topologies/topology.js";
