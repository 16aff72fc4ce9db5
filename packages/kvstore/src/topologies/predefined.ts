// Mbed's storage types. Each is a function of its own, so that firmware holds only the stores that it uses.

import type { BlockDevice, FileSystem, KVStore } from "@solder-os/kvstore-port";
import { FileSystemStore, type FileSystemStoreOptions } from "../file-system-store/file-system-store.js";
import { DeviceKey, type FillRandom } from "../secure/device-key.js";
import { SecureStore } from "../secure/secure-store.js";
import { TDBStore } from "../tdb/tdb-store.js";
import { checkCount } from "../values.js";
import { type InternalAddress, type InternalFlash, placeExternal, placeInternal } from "./placement.js";
import { Topology } from "./topology.js";

interface CommonOptions {
  /** The store's name in paths. The default is "kv". */
  readonly defaultKv?: string;
  /** Formats flash that is neither blank nor a store of this geometry, as Mbed always does. */
  readonly formatIfInvalid?: boolean;
  /** Gives up a TDBStore's damaged records for good, as `TDBStore.repair` does. A removed key can then be back. */
  readonly repairIfDamaged?: boolean;
}

interface ExternalPlace {
  /** The default is 0. */
  readonly externalBaseAddress?: number;
  /** The default is all up to the end of the device. */
  readonly externalSize?: number;
}

interface RollbackOptions {
  readonly random: FillRandom;
  /** Of the rollback store. The default is "end-of-flash". */
  readonly internalBaseAddress?: InternalAddress;
  readonly rbpInternalSize?: number;
  /** With neither an address nor a size: makes the rollback store large enough for so many keys. The default is 64. */
  readonly rbpNumberOfEntries?: number;
}

export interface TdbInternalOptions extends CommonOptions {
  /** The default is "after-application". */
  readonly internalBaseAddress?: InternalAddress;
  /** The default is all from `internalBaseAddress` on. With "end-of-flash" it is the last two sectors. */
  readonly internalSize?: number;
}

export interface TdbExternalOptions extends CommonOptions, RollbackOptions, ExternalPlace {}

export interface TdbExternalNoRbpOptions extends CommonOptions, ExternalPlace {
  readonly deviceKey: DeviceKey;
  readonly random: FillRandom;
}

export interface FileSystemTopologyOptions extends CommonOptions, RollbackOptions, FileSystemStoreOptions {}

const DEFAULT_KV = "kv";
const DEFAULT_RBP_ENTRIES = 64;
/** Mbed's rule is 4 KiB for every 32 entries. */
const BYTES_PER_RBP_ENTRY = 128;

/** It takes no value until `deviceKey` has a root of trust, which is kept in the internal flash. */
export class SecureTopology extends Topology {
  readonly deviceKey: DeviceKey;

  constructor(store: KVStore, rollbackStore: TDBStore, options: CommonOptions & RollbackOptions) {
    const deviceKey = new DeviceKey(rollbackStore);
    const secure = new SecureStore({ store, rollbackStore, deviceKey, random: options.random });
    super([[options.defaultKv ?? DEFAULT_KV, secure]]);
    this.deviceKey = deviceKey;
  }
}

function openTdb(device: BlockDevice, options: CommonOptions): TDBStore {
  const { formatIfInvalid, repairIfDamaged } = options;
  const store = new TDBStore(device, { formatIfInvalid, salvage: repairIfDamaged });
  if (repairIfDamaged === true) store.repair();
  return store;
}

function placeRollbackStore(flash: InternalFlash, options: RollbackOptions): BlockDevice {
  const leastSize = (options.rbpNumberOfEntries ?? DEFAULT_RBP_ENTRIES) * BYTES_PER_RBP_ENTRY;
  checkCount(leastSize, "the room for rbpNumberOfEntries");
  return placeInternal(
    flash,
    options.internalBaseAddress || "end-of-flash",
    options.rbpInternalSize,
    leastSize,
  );
}

/** TDB_INTERNAL: a TDBStore in the chip's own flash. One that would overlap the application is MEDIA_FULL. */
export function tdbInternalTopology(flash: InternalFlash, options: TdbInternalOptions = {}): Topology {
  const device = placeInternal(
    flash,
    options.internalBaseAddress || "after-application",
    options.internalSize,
  );
  return new Topology([[options.defaultKv ?? DEFAULT_KV, openTdb(device, options)]]);
}

/** TDB_EXTERNAL: a SecureStore on a TDBStore on the device, with rollback protection in the chip's own flash. */
export function tdbExternalTopology(
  flash: InternalFlash,
  device: BlockDevice,
  options: TdbExternalOptions,
): SecureTopology {
  const internal = placeRollbackStore(flash, options);
  const external = placeExternal(device, options.externalBaseAddress, options.externalSize);
  const rollbackStore = openTdb(internal, options);
  return new SecureTopology(openTdb(external, options), rollbackStore, options);
}

/** TDB_EXTERNAL_NO_RBP: as TDB_EXTERNAL, but an older value that is put back goes unnoticed. */
export function tdbExternalNoRbpTopology(device: BlockDevice, options: TdbExternalNoRbpOptions): Topology {
  const store = openTdb(placeExternal(device, options.externalBaseAddress, options.externalSize), options);
  const secure = new SecureStore({ store, deviceKey: options.deviceKey, random: options.random });
  return new Topology([[options.defaultKv ?? DEFAULT_KV, secure]]);
}

/** FILESYSTEM: a SecureStore on a FileSystemStore, with rollback protection in the chip's own flash. */
export function fileSystemTopology(
  flash: InternalFlash,
  files: FileSystem,
  options: FileSystemTopologyOptions,
): SecureTopology {
  const rollbackStore = openTdb(placeRollbackStore(flash, options), options);
  return new SecureTopology(new FileSystemStore(files, options), rollbackStore, options);
}
