import fs from "node:fs";
import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";

const PAGE_SIZE = 4096;

export interface ImageGeometry {
  readonly size: number;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
}

/** An open file as a device. Unlike a `FileBlockDevice`, it has any size, takes no lock, and throws Node's errors. */
export class ImageFile implements BlockDevice {
  readonly size: number;
  readonly readSize = 1;
  readonly programSize: number;
  readonly erasedValue: number | undefined;
  readonly #file: number;
  readonly #page = new Uint8Array(PAGE_SIZE);
  #pageAddress = -1;

  constructor(file: number, { size, programSize, erasedValue }: ImageGeometry) {
    this.#file = file;
    this.size = size;
    this.programSize = programSize;
    this.erasedValue = erasedValue;
  }

  eraseSize(): number {
    return this.programSize;
  }

  read(address: number, buffer: Uint8Array): number {
    if (address + buffer.length > this.size) return StorageStatus.invalidArgument;
    for (let done = 0; done < buffer.length; ) {
      const within = (address + done) % PAGE_SIZE;
      const start = address + done - within;
      if (start !== this.#pageAddress) {
        const count = fs.readSync(this.#file, this.#page, 0, PAGE_SIZE, start);
        if (count < Math.min(PAGE_SIZE, this.size - start)) return StorageStatus.ioError;
        this.#pageAddress = start;
      }
      const part = this.#page.subarray(within, within + buffer.length - done);
      buffer.set(part, done);
      done += part.length;
    }
    return StorageStatus.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    this.#pageAddress = -1;
    for (let done = 0; done < bytes.length; ) {
      done += fs.writeSync(this.#file, bytes, done, bytes.length - done, address + done);
    }
    return StorageStatus.ok;
  }

  erase(address: number, size: number): number {
    if (this.erasedValue === undefined) return StorageStatus.ok;
    const blank = new Uint8Array(Math.min(size, 16 * PAGE_SIZE)).fill(this.erasedValue);
    for (let done = 0; done < size; done += blank.length)
      this.program(address + done, blank.subarray(0, size - done));
    return StorageStatus.ok;
  }

  /** An image that is being packed is synced once, before it gets its name. */
  sync(): number {
    return StorageStatus.ok;
  }
}
