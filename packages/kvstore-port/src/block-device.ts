/**
 * Storage that is read, programmed and erased by byte address, from 0. A device is ready once it is constructed.
 *
 * Calls block, and return a `StorageStatus`. A range that is misaligned or outside the device gives
 * `invalidArgument`, and changes nothing. After a power cut or an `ioError`, the range that was being programmed or
 * erased may hold anything.
 */
export interface BlockDevice {
  readonly size: number;
  /** The address and length of a `read` are multiples of this. */
  readonly readSize: number;
  /** The address and length of a `program` are multiples of this, which is a multiple of `readSize`. */
  readonly programSize: number;
  /** What an erased byte reads as. It is undefined where erasing promises no content, as on an SD card. */
  readonly erasedValue: number | undefined;
  /** The size of the sector that holds the address, or `invalidArgument`. Sectors may differ. */
  eraseSize(address: number): number;
  /** Fills the buffer. */
  read(address: number, buffer: Uint8Array): number;
  /**
   * The range must not have been programmed since it was erased, unless `erasedValue` is undefined: such a device is
   * made blank by programming it. The range may cross sectors.
   */
  program(address: number, bytes: Uint8Array): number;
  /** Erases whole sectors. */
  erase(address: number, size: number): number;
  /** Once this returns, a power cut undoes no earlier call. Until then, any of them may be lost. */
  sync(): number;
}
