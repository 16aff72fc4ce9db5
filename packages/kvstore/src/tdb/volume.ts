import { type BlockDevice, KVStoreError } from "@solder-os/kvstore-port";
import { quoteKey } from "../keys.js";
import { formatBlank, formatByForce } from "./format.js";
import { type Layout, possibleLayouts } from "./layout.js";
import type { Log } from "./log.js";
import { endsLog } from "./log-stop.js";
import { Medium, refuseGeometry } from "./medium.js";
import { type Mount, mount } from "./mount.js";
import type { Damage, StoreReport } from "./report.js";
import { areBothReservedCopiesCorrupt } from "./reserved.js";
import { findStrandedRecord } from "./stranded.js";
import type { TDBStoreOptions } from "./tdb-store.js";

function requireStore({ log, wrongGeometry }: Mount): Log {
  if (wrongGeometry !== undefined) refuseGeometry(wrongGeometry);
  if (log !== undefined) return log;
  throw new KVStoreError("INVALID_DATA_DETECTED", "the device is neither blank nor a TDBStore");
}

function describe({ kind, address, key }: Damage): string {
  if (kind === "master") return `the master record at ${address}`;
  if (kind === "reserved") return "the reserved data";
  return `the record at ${address}${key === undefined ? "" : `, which seems to be of ${quoteKey(key)},`}`;
}

function checkUndamaged(log: Log, advice: string): void {
  if (log.damage.length === 0) return;
  throw new KVStoreError("INVALID_DATA_DETECTED", `${describe(log.damage[0])} is corrupt: ${advice}`);
}

function hasTornTail(log: Log): boolean {
  if (log.version === undefined || log.endsClean()) return false;
  return !(log.active.startsSector(log.usedBytes) && endsLog(log.active, log.usedBytes));
}

/** Opens the store on a device, and decides when its log may be read or changed. */
export class Volume {
  readonly #medium: Medium;
  readonly #layouts: Layout[];
  readonly #isReadOnly: boolean;
  readonly #salvages: boolean;
  /** Undefined once closed. */
  #log: Log | undefined;
  #isSynced = false;

  constructor(device: BlockDevice, options: TDBStoreOptions) {
    this.#isReadOnly = options.readOnly === true;
    this.#salvages = options.salvage === true;
    this.#medium = new Medium(device);
    this.#layouts = possibleLayouts(this.#medium);

    const found = mount(this.#layouts);
    if (this.#isReadOnly || found.log?.version !== undefined) {
      this.#log = requireStore(found);
    } else {
      if (found.log === undefined && options.formatIfInvalid === true) {
        formatByForce(this.#layouts);
      } else {
        requireStore(found);
        formatBlank(this.#layouts[0]);
      }
      this.#log = this.#mount();
    }
    this.readableLog();
  }

  checkOpen(): Log {
    if (this.#log === undefined) throw new KVStoreError("NOT_READY", "the store is closed");
    return this.#log;
  }

  readableLog(): Log {
    const log = this.#currentLog();
    if (!this.#salvages) checkUndamaged(log, "open the store with `salvage` to read the rest");
    return log;
  }

  changeableLog(): Log {
    this.#prepareToWrite();
    const log = this.#currentLog();
    checkUndamaged(log, "the store takes no changes until it is repaired");
    return log;
  }

  /** Hands over the log as the device now has it, damaged or not, to be replaced by a new generation. */
  rebuild(replace: (log: Log) => void): void {
    this.#prepareToWrite();
    this.#currentLog();
    this.#log = this.#mount();
    replace(this.#log);
  }

  readReservedData(): Uint8Array | undefined {
    const log = this.readableLog();
    const data = log.reservedData();
    if (data === undefined && areBothReservedCopiesCorrupt(log.active, log.standby)) {
      throw new KVStoreError("INVALID_DATA_DETECTED", "the reserved data is corrupt");
    }
    return data;
  }

  check(): StoreReport {
    this.checkOpen();
    const log = this.#mount();
    const { active } = log;
    const report: StoreReport = {
      activeArea: active.start === 0 ? 0 : 1,
      version: log.version,
      areaSize: active.size,
      keyCount: log.index.count,
      usedBytes: log.usedBytes,
      liveBytes: log.liveBytes,
      freeBytes: Math.max(active.size - active.programSize - log.liveBytes, 0),
      tornTail: hasTornTail(log),
      damage: log.damage,
    };
    const strandedRecord = findStrandedRecord(active, log.usedBytes);
    return strandedRecord === undefined ? report : { ...report, strandedRecord };
  }

  close(): void {
    this.#log = undefined;
  }

  #mount(): Log {
    return requireStore(mount(this.#layouts));
  }

  /** A commit that failed may yet have reached the medium. Going on from RAM would then hide later changes. */
  #currentLog(): Log {
    const log = this.checkOpen();
    if (!log.isInDoubt) return log;
    this.#medium.sync();
    this.#log = this.#mount();
    this.#log.isTorn = log.isTorn;
    return this.#log;
  }

  /** What the mount read may be only in the device's cache, left by a program that died before it synced. */
  #prepareToWrite(): void {
    this.checkOpen();
    if (this.#isReadOnly) throw new KVStoreError("WRITE_PROTECTED", "the store was opened with `readOnly`");
    if (this.#isSynced) return;
    this.#medium.sync();
    this.#isSynced = true;
  }
}
