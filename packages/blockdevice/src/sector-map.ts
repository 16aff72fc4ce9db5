import { StorageStatus } from "@solder-os/kvstore-port";
import { fits } from "./range.js";

/** Neighbouring sectors of one size. */
interface Run {
  readonly start: number;
  end: number;
  readonly sectorSize: number;
}

/** Where the sectors of a device lie. */
export class SectorMap {
  size = 0;
  readonly #runs: Run[] = [];

  /** Adds `length` bytes, in sectors of `sectorSize`. */
  append(sectorSize: number, length: number): void {
    const last = this.#runs.at(-1);
    if (last?.sectorSize === sectorSize) last.end += length;
    else this.#runs.push({ start: this.size, end: this.size + length, sectorSize });
    this.size += length;
  }

  sectorSize(address: number): number {
    if (!fits(address, 1, this.size, 1)) return StorageStatus.invalidArgument;
    return this.#runAt(address)?.sectorSize ?? StorageStatus.invalidArgument;
  }

  /** How many sectors end at or before the address. */
  countBefore(address: number): number {
    let count = 0;
    for (const run of this.#runs) {
      if (address > run.start) count += Math.floor((Math.min(address, run.end) - run.start) / run.sectorSize);
    }
    return count;
  }

  isWholeSectors(address: number, length: number): boolean {
    return (
      fits(address, length, this.size, 1) && this.#isBoundary(address) && this.#isBoundary(address + length)
    );
  }

  #isBoundary(address: number): boolean {
    const run = this.#runAt(address);
    return run === undefined || (address - run.start) % run.sectorSize === 0;
  }

  #runAt(address: number): Run | undefined {
    for (const run of this.#runs) {
      if (address < run.end) return run;
    }
    return undefined;
  }
}
