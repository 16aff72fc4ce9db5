import type { BlockDevice } from "@solder-os/kvstore-port";
import { alignUp } from "../bytes.js";
import { checkDevice, FileSystemError } from "../error.js";

/** Both copies of the table, and the two sectors that a write may straddle. */
const LINE_COUNT = 4;

interface Line {
  readonly bytes: Uint8Array;
  address: number;
  isDirty: boolean;
  lastUse: number;
}

/** A device as bytes that can be rewritten. On flash, each sector that changes is erased and programmed anew. */
export class Disk {
  readonly #device: BlockDevice;
  readonly #unit: number;
  readonly #lines: Line[] = [];
  /** Serves reads while the device refuses the lines that have changed. */
  #spare: Line | undefined;
  #clock = 0;
  #needsSync = false;

  constructor(device: BlockDevice) {
    const erases = device.erasedValue !== undefined;
    if (erases && device.eraseSize(0) !== device.eraseSize(device.size - 1)) {
      throw new FileSystemError("EINVAL", "FAT needs a device whose sectors have one size");
    }
    this.#device = device;
    this.#unit = alignUp(512, erases ? device.eraseSize(0) : device.programSize);
    for (let index = 0; index < LINE_COUNT; index++) {
      this.#lines.push(this.#newLine());
    }
  }

  /** Whether the two addresses reach the device in one program. */
  areTogether(a: number, b: number): boolean {
    return Math.floor(a / this.#unit) === Math.floor(b / this.#unit);
  }

  /** An unsigned, little-endian number of up to four bytes. */
  get(address: number, size: number): number {
    let value = 0;
    for (let index = 0; index < size; index++) {
      const line = this.#lineToRead(address + index);
      value |= line.bytes[address + index - line.address] << (8 * index);
    }
    return value >>> 0;
  }

  set(address: number, size: number, value: number): void {
    for (let index = 0; index < size; index++) {
      const line = this.#line(address + index, true);
      line.bytes[address + index - line.address] = value >>> (8 * index);
      line.isDirty = true;
    }
  }

  read(address: number, buffer: Uint8Array, at = 0, count: number = buffer.length): void {
    for (let done = 0; done < count; ) {
      const line = this.#lineToRead(address + done);
      const within = address + done - line.address;
      const length = Math.min(count - done, this.#unit - within);
      buffer.set(line.bytes.subarray(within, within + length), at + done);
      done += length;
    }
  }

  /** Without bytes, it writes zeros. */
  write(address: number, bytes: Uint8Array | undefined, at: number, count: number): void {
    for (let done = 0; done < count; ) {
      const within = (address + done) % this.#unit;
      const length = Math.min(count - done, this.#unit - within);
      const line = this.#line(address + done, length < this.#unit);
      if (bytes === undefined) line.bytes.fill(0, within, within + length);
      else line.bytes.set(bytes.subarray(at + done, at + done + length), within);
      line.isDirty = true;
      // A file that streams is done with this line, and the table's lines should outstay it.
      if (within + length === this.#unit) line.lastUse = 0;
      done += length;
    }
  }

  /** All earlier changes are on the medium before any later one is. */
  flush(): void {
    for (const line of this.#lines) this.#store(line);
    if (this.#needsSync) checkDevice(this.#device.sync(), "sync", 0);
    this.#needsSync = false;
  }

  #lineToRead(address: number): Line {
    const start = address - (address % this.#unit);
    if (this.#spare?.address === start) return this.#spare;
    try {
      return this.#line(address, true);
    } catch (error) {
      // A line that could not be stored stays as it is, and the next flush reports it.
      if (!(error instanceof FileSystemError) || !this.#lines.some((line) => line.isDirty)) throw error;
    }
    this.#spare ??= this.#newLine();
    const spare = this.#spare;
    spare.address = -1;
    checkDevice(this.#device.read(start, this.#onDevice(spare, start)), "read", start);
    spare.address = start;
    return spare;
  }

  #newLine(): Line {
    return { bytes: new Uint8Array(this.#unit), address: -1, isDirty: false, lastUse: 0 };
  }

  #line(address: number, keepsContent: boolean): Line {
    let oldest = this.#lines[0];
    for (const line of this.#lines) {
      if (line.address >= 0 && address >= line.address && address < line.address + this.#unit) {
        line.lastUse = ++this.#clock;
        return line;
      }
      if (line.lastUse < oldest.lastUse) oldest = line;
    }
    this.#store(oldest);
    this.#spare = undefined;
    const start = address - (address % this.#unit);
    oldest.address = -1;
    if (keepsContent) checkDevice(this.#device.read(start, this.#onDevice(oldest, start)), "read", start);
    oldest.address = start;
    oldest.lastUse = ++this.#clock;
    return oldest;
  }

  #onDevice({ bytes }: Line, address: number): Uint8Array {
    const room = this.#device.size - address;
    return room < bytes.length ? bytes.subarray(0, room) : bytes;
  }

  #store(line: Line): void {
    if (!line.isDirty) return;
    const device = this.#device;
    const { address } = line;
    const bytes = this.#onDevice(line, address);
    this.#needsSync = true;
    if (device.erasedValue !== undefined) checkDevice(device.erase(address, bytes.length), "erase", address);
    checkDevice(device.program(address, bytes), "program", address);
    line.isDirty = false;
  }
}
