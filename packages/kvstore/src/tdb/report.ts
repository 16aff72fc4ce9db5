/** Bytes that were committed, and no longer pass their check. */
export interface Damage {
  readonly kind: "record" | "master" | "reserved";
  /** On the device. */
  readonly address: number;
  /** Up to the next record, where there is one. */
  readonly size: number;
  /** The key that the record seems to have. It may be wrong, since nothing vouches for it. */
  readonly key: string | undefined;
}

/** An intact record that lies behind a blank header, and so is not read. */
export interface StrandedRecord {
  /** On the device. */
  readonly address: number;
  readonly key: string;
}

export interface StoreReport {
  /** 0 or 1. */
  readonly activeArea: number;
  /** Counts collections, modulo 65,536. It is undefined for a blank device that was opened with `readOnly`. */
  readonly version: number | undefined;
  /** The usable size of each area. */
  readonly areaSize: number;
  readonly keyCount: number;
  /** Where the log ends in the active area. */
  readonly usedBytes: number;
  /** What a collection would leave of `usedBytes`. */
  readonly liveBytes: number;
  /** The room for further records, once collected. */
  readonly freeBytes: number;
  /** An unfinished write follows the log. It was never acknowledged, and the next change clears it away. */
  readonly tornTail: boolean;
  readonly damage: readonly Damage[];
  /**
   * The first, if there is one. Either the header was erased, and all changes from there on are lost, or an
   * unfinished value holds records. The bytes cannot tell which.
   */
  readonly strandedRecord?: StrandedRecord;
}
