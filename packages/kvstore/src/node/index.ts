export { KVStoreError } from "@solder-os/kvstore-port";
export { type FileStore, openStore } from "./file-store.js";
export type { FileStoreOptions } from "./store-file.js";
