import type { BlockDevice } from "@solder-os/kvstore-port";
import { invalid, UpdateError } from "./error.js";

/** Every device's unit of programming divides this, so it is what is read and written at once. */
export const BLOCK_BYTES = 256;
const LARGEST_UNIT = 32;

/** What an image is read from. */
export interface Readable {
  read(address: number, length: number): Uint8Array;
}

/** The unit is a power of two. */
export function roundUp(value: number, unit: number): number {
  return (value + unit - 1) & -unit;
}

function isUnit(bytes: number): boolean {
  return bytes >= 1 && bytes <= LARGEST_UNIT && (bytes & (bytes - 1)) === 0;
}

function failure(status: number): UpdateError {
  return new UpdateError("DEVICE_ERROR", `the flash failed, with status ${status}`);
}

function check(status: number): void {
  if (status < 0) throw failure(status);
}

/** A block device that throws when it fails, and is read at any address. */
export class Area implements Readable {
  readonly size: number;
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #device: BlockDevice;

  constructor(device: BlockDevice) {
    if (device.erasedValue === undefined || !isUnit(device.programSize) || !isUnit(device.readSize))
      throw invalid(
        "an update needs flash that erases to a known value, and programs units of up to 32 bytes",
      );
    this.size = device.size;
    this.programSize = device.programSize;
    this.erasedValue = device.erasedValue;
    this.#device = device;
  }

  read(address: number, length: number): Uint8Array {
    const skipped = address & (this.#device.readSize - 1);
    const bytes = new Uint8Array(roundUp(skipped + length, this.#device.readSize));
    check(this.#device.read(address - skipped, bytes));
    return bytes.subarray(skipped, skipped + length);
  }

  isBlank(address: number, length: number): boolean {
    for (const byte of this.read(address, length)) if (byte !== this.erasedValue) return false;
    return true;
  }

  /** Fills the last unit with the erased value. */
  program(address: number, bytes: Uint8Array): void {
    const padded = new Uint8Array(roundUp(bytes.length, this.programSize)).fill(this.erasedValue);
    padded.set(bytes);
    check(this.#device.program(address, padded));
  }

  /** Takes whole units, and says whether they were programmed. */
  tryProgram(address: number, bytes: Uint8Array): boolean {
    return this.#device.program(address, bytes) >= 0;
  }

  /** The end of the sector that starts there. */
  sectorEnd(start: number): number {
    const size = this.#device.eraseSize(start);
    if (size < 0) throw failure(size);
    return start + size;
  }

  /** The start of the sector that holds the address. */
  sectorStart(address: number): number {
    let start = 0;
    while (this.sectorEnd(start) <= address) start = this.sectorEnd(start);
    return start;
  }

  /** From a sector's start, to the end of the sector that holds the byte before `end`. Gives where that is. */
  erase(start: number, end: number): number {
    let address = start;
    while (address < end) {
      const next = this.sectorEnd(address);
      check(this.#device.erase(address, next - address));
      address = next;
    }
    return address;
  }

  sync(): void {
    check(this.#device.sync());
  }
}
