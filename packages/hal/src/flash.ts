/** Bus addresses, from `start` up to but not including `end`. */
export interface FlashRange {
  readonly start: number;
  readonly end: number;
}

/**
 * The chip's own flash, by bus address. Calls block, and return `Status.ok`, `ioError`, or `invalidArgument`
 * with nothing changed for a range that is misaligned or outside the flash. Nothing protects the firmware.
 */
export interface FlashPort {
  readonly start: number;
  readonly size: number;
  /** The address and length of a `program` are multiples of this. */
  readonly programSize: number;
  /** What an erased byte reads as. */
  readonly erasedValue: number;
  /** Where the running image lies. A port that cannot tell gives the whole flash. */
  firmware(): FlashRange;
  /** The size of the sector that holds the address, or `Status.invalidArgument`. Sectors may differ. */
  sectorSize(address: number): number;
  /** Erases the sector that starts at the address. */
  erase(address: number): number;
  /** The range must be erased, and may cross sectors. The bytes need no alignment in memory. */
  program(address: number, bytes: Uint8Array): number;
  read(address: number, buffer: Uint8Array): number;
}
