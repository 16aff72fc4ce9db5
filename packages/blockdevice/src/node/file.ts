import fs from "node:fs";
import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { type Geometry, layOut } from "../geometry.js";
import { fits } from "../range.js";
import type { SectorMap } from "../sector-map.js";
import { createLocked, fill, openLocked, syncName, writeAll } from "./locked-file.js";

export interface FileOptions extends Geometry {
  /** `program` and `erase` give `readOnly`. Readers may share a file with each other, but not with a writer. */
  readonly readOnly?: boolean;
}

function open(path: string, options: FileOptions): number {
  const { readOnly = false } = options;
  try {
    return openLocked(path, readOnly);
  } catch (error) {
    const hasSize = options.size !== undefined || Array.isArray(options.eraseSize);
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || readOnly || !hasSize) throw error;
  }
  const layout = layOut(options, undefined);
  return createLocked(path, layout.sectors.size, layout.erasedValue);
}

/**
 * A flash image in a file, byte for byte. A file that is missing is created erased, if the options give its size.
 * While it is open, another opener gets a `BlockDeviceError` with the code BUSY.
 */
export class FileBlockDevice implements BlockDevice {
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number;
  readonly #sectors: SectorMap;
  readonly #readOnly: boolean;
  #file: number | undefined;
  /** After a sync has failed, the kernel may drop the pages and report the next sync as a success. */
  #lostWrites = false;

  constructor(path: string, options: FileOptions) {
    const file = open(path, options);
    try {
      const layout = layOut(options, fs.fstatSync(file).size);
      this.#sectors = layout.sectors;
      this.size = layout.sectors.size;
      this.readSize = layout.readSize;
      this.programSize = layout.programSize;
      this.erasedValue = layout.erasedValue;
      this.#readOnly = options.readOnly ?? false;
      // For a file that exists too: whoever made it may have died before this step.
      if (!this.#readOnly) syncName(path);
    } catch (error) {
      fs.closeSync(file);
      throw error;
    }
    this.#file = file;
  }

  eraseSize(address: number): number {
    return this.#sectors.sectorSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    if (this.#file === undefined) return StorageStatus.closed;
    if (!fits(address, buffer.length, this.size, this.readSize)) return StorageStatus.invalidArgument;
    try {
      for (let done = 0; done < buffer.length; ) {
        const count = fs.readSync(this.#file, buffer, done, buffer.length - done, address + done);
        if (count === 0) return StorageStatus.ioError;
        done += count;
      }
      return StorageStatus.ok;
    } catch {
      return StorageStatus.ioError;
    }
  }

  program(address: number, bytes: Uint8Array): number {
    if (!fits(address, bytes.length, this.size, this.programSize)) return StorageStatus.invalidArgument;
    return this.#change((file) => writeAll(file, bytes, address));
  }

  erase(address: number, size: number): number {
    if (!this.#sectors.isWholeSectors(address, size)) return StorageStatus.invalidArgument;
    return this.#change((file) => fill(file, this.erasedValue, address, size));
  }

  /** Once it has failed, it fails until the file is opened again. */
  sync(): number {
    if (this.#file === undefined) return StorageStatus.closed;
    try {
      if (!this.#readOnly) fs.fdatasyncSync(this.#file);
    } catch {
      this.#lostWrites = true;
    }
    return this.#lostWrites ? StorageStatus.ioError : StorageStatus.ok;
  }

  /** Lets go of the file, without a `sync`. Closing twice does nothing. */
  close(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file !== undefined) fs.closeSync(file);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #change(write: (file: number) => void): number {
    if (this.#file === undefined) return StorageStatus.closed;
    if (this.#readOnly) return StorageStatus.readOnly;
    try {
      write(this.#file);
      return StorageStatus.ok;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "ENOSPC"
        ? StorageStatus.noSpace
        : StorageStatus.ioError;
    }
  }
}
