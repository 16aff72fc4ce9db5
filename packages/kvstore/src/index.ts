export {
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type KVStoreErrorCode,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
export type { Damage, StoreReport } from "./tdb/report.js";
export { TDBStore, type TDBStoreOptions } from "./tdb/tdb-store.js";
