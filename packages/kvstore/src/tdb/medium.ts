import { type BlockDevice, KVStoreError } from "@solder-os/kvstore-port";

const LARGEST_STORE = 0x8000_0000;
const SMALLEST_BUFFER = 64;

export function roundUp(value: number, unit: number): number {
  return value + ((unit - (value % unit)) % unit);
}

/** Sectors of one size, from `start` up to the next region. */
interface Region {
  readonly start: number;
  readonly sectorSize: number;
}

export function refuseGeometry(reason: string): never {
  throw new KVStoreError("INVALID_ARGUMENT", `wrong geometry: ${reason}`);
}

function mapRegions(device: BlockDevice, size: number): Region[] {
  const regions: Region[] = [];
  let previousSize = 0;
  for (let start = 0; start < size; start += previousSize) {
    const sectorSize = device.eraseSize(start);
    if (!(sectorSize > 0 && sectorSize % device.programSize === 0)) {
      refuseGeometry(`the sector size at ${start} is ${sectorSize}, not a multiple of the program size`);
    }
    if (sectorSize !== previousSize) regions.push({ start, sectorSize });
    previousSize = sectorSize;
  }
  return regions;
}

/** A block device that throws, reads at any address, and is blank once erased. */
export class Medium {
  readonly size: number;
  readonly programSize: number;
  readonly blank: number;
  /** False where sectors are made blank by programming them. */
  readonly erasesToBlank: boolean;
  /** For whoever is reading. Nothing stays in it from one call of the store to the next. */
  readonly readBuffer: Uint8Array;
  /** For the one record that is being written. Its size is a multiple of the program size. */
  readonly writeBuffer: Uint8Array;
  readonly #device: BlockDevice;
  readonly #regions: Region[];
  /** The last read unit of which only a part was wanted. */
  readonly #unit: Uint8Array;
  #unitAddress = -1;

  constructor(device: BlockDevice) {
    if (!(device.readSize > 0 && device.programSize > 0 && device.programSize % device.readSize === 0)) {
      refuseGeometry(`the program size, ${device.programSize}, is not a multiple of the read size`);
    }
    this.#device = device;
    this.size = Math.min(device.size, LARGEST_STORE);
    this.programSize = device.programSize;
    this.blank = device.erasedValue ?? 0xff;
    this.erasesToBlank = device.erasedValue !== undefined;
    this.#regions = mapRegions(device, this.size);
    this.#unit = new Uint8Array(device.readSize);
    this.readBuffer = new Uint8Array(roundUp(SMALLEST_BUFFER, device.programSize));
    this.writeBuffer = new Uint8Array(this.readBuffer.length);
  }

  /** The first sector boundary at or after the address. */
  boundaryFrom(address: number): number {
    const { start, sectorSize } = this.#regionAt(address);
    return start + roundUp(address - start, sectorSize);
  }

  /** The last sector boundary at or before the address. */
  boundaryUpTo(address: number): number {
    const { start, sectorSize } = this.#regionAt(address);
    return address - ((address - start) % sectorSize);
  }

  read(address: number, buffer: Uint8Array): void {
    const unitSize = this.#unit.length;
    for (let done = 0; done < buffer.length; ) {
      const skipped = (address + done) % unitSize;
      const remaining = buffer.length - done;
      let count = remaining - (remaining % unitSize);
      if (skipped === 0 && count > 0) {
        this.#readUnits(
          address + done,
          count === buffer.length ? buffer : buffer.subarray(done, done + count),
        );
      } else {
        count = Math.min(remaining, unitSize - skipped);
        this.#loadUnit(address + done - skipped);
        buffer.set(this.#unit.subarray(skipped, skipped + count), done);
      }
      done += count;
    }
  }

  program(address: number, bytes: Uint8Array): void {
    this.forgetReads();
    const status = this.#device.program(address, bytes);
    if (status < 0) {
      throw new KVStoreError(
        "WRITE_FAILED",
        `programming ${bytes.length} bytes at ${address} gave status ${status}`,
      );
    }
  }

  /** Leaves one sector blank. */
  erase(address: number, size: number): void {
    this.forgetReads();
    const status = this.#device.erase(address, size);
    if (status < 0)
      throw new KVStoreError("WRITE_FAILED", `erasing the sector at ${address} gave status ${status}`);
    if (!this.erasesToBlank) this.programBlank(address, size);
  }

  programBlank(address: number, size: number): void {
    const blanks = this.readBuffer.fill(this.blank);
    for (let done = 0; done < size; done += blanks.length) {
      this.program(address + done, blanks.subarray(0, Math.min(blanks.length, size - done)));
    }
  }

  sync(): void {
    this.forgetReads();
    const status = this.#device.sync();
    if (status < 0) throw new KVStoreError("WRITE_FAILED", `syncing the device gave status ${status}`);
  }

  /** Makes the next read go to the device. */
  forgetReads(): void {
    this.#unitAddress = -1;
  }

  #regionAt(address: number): Region {
    let index = this.#regions.length - 1;
    while (index > 0 && this.#regions[index].start > address) index--;
    return this.#regions[index];
  }

  #loadUnit(address: number): void {
    if (address === this.#unitAddress) return;
    this.forgetReads();
    this.#readUnits(address, this.#unit);
    this.#unitAddress = address;
  }

  #readUnits(address: number, buffer: Uint8Array): void {
    const status = this.#device.read(address, buffer);
    if (status < 0) {
      throw new KVStoreError(
        "READ_FAILED",
        `reading ${buffer.length} bytes at ${address} gave status ${status}`,
      );
    }
  }
}
