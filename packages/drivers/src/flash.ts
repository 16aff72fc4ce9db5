import type { FlashPort } from "@solder-os/hal";
import { checkBytes, checkInteger, hex, MAX_UINT32 } from "./arguments.js";
import { DriverError, statusError } from "./error.js";

const CHUNK_SIZE = 64;

/** The chip's own flash, by bus address. A refused call changes nothing. Nothing protects the firmware. */
export class Flash {
  readonly start: number;
  readonly size: number;
  /** The address and length of a `program` are multiples of this. */
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #port: FlashPort;
  readonly #chunk = new Uint8Array(CHUNK_SIZE);

  constructor(port: FlashPort) {
    this.#port = port;
    this.start = port.start;
    this.size = port.size;
    this.programSize = port.programSize;
    this.erasedValue = port.erasedValue;
  }

  /** The size of the sector that holds the address. Sectors may differ. */
  sectorSize(address: number): number {
    this.#checkRange(address, 1);
    return this.#check(this.#port.sectorSize(address), "find the sector", address);
  }

  read(address: number, buffer: Uint8Array): void {
    checkBytes(buffer);
    this.#checkRange(address, buffer.length);
    if (buffer.length > 0) this.#check(this.#port.read(address, buffer), "read flash", address);
  }

  /** The range must be erased. */
  program(address: number, bytes: Uint8Array): void {
    checkBytes(bytes);
    this.#checkRange(address, bytes.length);
    if (address % this.programSize !== 0 || bytes.length % this.programSize !== 0) {
      throw new DriverError(
        "INVALID_ARGUMENT",
        `flash is programmed in units of ${this.programSize} bytes, but got ${bytes.length} at ${hex(address)}`,
      );
    }
    this.#checkErased(address, bytes.length);
    if (bytes.length > 0) this.#check(this.#port.program(address, bytes), "program flash", address);
  }

  /** Erases whole sectors. */
  erase(address: number, length: number): void {
    this.#checkRange(address, length);
    this.#checkBoundary(address);
    this.#checkBoundary(address + length);
    for (let sector = address; sector < address + length; sector += this.sectorSize(sector)) {
      this.#check(this.#port.erase(sector), "erase flash", sector);
    }
  }

  #checkRange(address: number, length: number): void {
    checkInteger("an address", address, 0, MAX_UINT32);
    checkInteger("a length", length, 0, MAX_UINT32);
    const end = this.start + this.size;
    if (address >= this.start && address + length <= end) return;
    throw new DriverError(
      "INVALID_ARGUMENT",
      `${length} bytes at ${hex(address)} do not lie within the flash, ${hex(this.start)} to ${hex(end)}`,
    );
  }

  #checkBoundary(address: number): void {
    let boundary = this.start;
    while (boundary < address) boundary += this.sectorSize(boundary);
    if (boundary === address) return;
    throw new DriverError(
      "INVALID_ARGUMENT",
      `an erase cannot start or end at ${hex(address)}, inside a sector: the next boundary is ${hex(boundary)}`,
    );
  }

  #checkErased(address: number, length: number): void {
    for (let offset = 0; offset < length; offset += CHUNK_SIZE) {
      const chunk = this.#chunk.subarray(0, Math.min(CHUNK_SIZE, length - offset));
      this.read(address + offset, chunk);
      for (let index = 0; index < chunk.length; index++) {
        if (chunk[index] === this.erasedValue) continue;
        throw new DriverError("INVALID_ARGUMENT", `flash at ${hex(address + offset + index)} is not erased`);
      }
    }
  }

  #check(result: number, action: string, address: number): number {
    if (result < 0) throw statusError(result, `${action} at ${hex(address)}`);
    return result;
  }
}
