import { type BlockDevice, StorageStatus } from "@solder-os/kvstore-port";
import { SimError } from "@solder-os/sim";
import { hex } from "../error.js";
import { layOut } from "../geometry.js";
import type { HeapOptions } from "../heap.js";
import { fits } from "../range.js";
import type { SectorMap } from "../sector-map.js";
import { tearErase, tearProgram } from "./tear.js";

/** How far a program or an erase gets: nowhere, part of the way, or all of it. */
export type Moment = "before" | "during" | "after";

export interface PowerCut {
  /** How many programs and erases succeed first. The default is 0. */
  readonly skip?: number;
  /** The default is "during". */
  readonly moment?: Moment;
  /** Chooses the bytes and bits that are torn. The default follows from `operations`. */
  readonly seed?: number;
}

export interface Failure extends PowerCut {
  /** The kinds of call that fail, and that `skip` counts. The default is programs and erases. */
  readonly calls?: readonly ("read" | "program" | "erase" | "sync")[];
  /** How many fail in a row. The default is 1, and Infinity is a device that has died. */
  readonly count?: number;
}

/** Thrown by the call that the power fails in, and by every later one. */
export class PowerLossError extends Error {
  override readonly name = "PowerLossError";
}

type Call = NonNullable<Failure["calls"]>[number];

interface Fault extends Failure {
  skip: number;
  count: number;
  readonly losesPower: boolean;
}

const CHANGES: readonly Call[] = ["program", "erase"];

/** A strict flash for testing what is built on a block device. To program a unit twice is a `SimError`. */
export class NorFlash implements BlockDevice {
  /** The cells. A test may change them, to damage what is stored. */
  readonly bytes: Uint8Array;
  /** How often each sector has been erased. */
  readonly wear: Uint32Array;
  readonly size: number;
  readonly readSize: number;
  readonly programSize: number;
  readonly erasedValue: number;
  /** How many programs and erases have been started. */
  operations = 0;
  readonly #options: HeapOptions;
  readonly #sectors: SectorMap;
  /** A mark for each unit, since one that was programmed with the erased value looks erased. */
  readonly #programmed: Uint8Array;
  #fault: Fault | undefined;
  #powered = true;
  #watcher: { visit: (survivor: NorFlash, moment: Moment) => void; tears: number } | undefined;

  constructor(options: HeapOptions) {
    const layout = layOut(options, options.bytes?.length);
    this.#options = options;
    this.#sectors = layout.sectors;
    this.size = layout.sectors.size;
    this.readSize = layout.readSize;
    this.programSize = layout.programSize;
    this.erasedValue = layout.erasedValue;
    this.bytes = options.bytes ?? new Uint8Array(this.size).fill(this.erasedValue);
    this.wear = new Uint32Array(layout.sectors.countBefore(this.size));
    this.#programmed = new Uint8Array(this.size / this.programSize);
  }

  /** A flash with the same cells and counts, which has power and no fault. */
  copy(): NorFlash {
    const copy = new NorFlash({ ...this.#options, bytes: new Uint8Array(this.bytes) });
    copy.wear.set(this.wear);
    copy.#programmed.set(this.#programmed);
    copy.operations = this.operations;
    return copy;
  }

  /** Arranges for the power to fail in a program or an erase, in place of any earlier fault. */
  losePower(cut: PowerCut = {}): void {
    this.#fault = { ...cut, skip: cut.skip ?? 0, count: 1, losesPower: true };
  }

  /** Arranges for calls to return `ioError`, in place of any earlier fault. */
  fail(failure: Failure = {}): void {
    this.#fault = { ...failure, skip: failure.skip ?? 0, count: failure.count ?? 1, losesPower: false };
  }

  /** Brings the power back, and forgets any fault that is still to come. */
  restore(): void {
    this.#powered = true;
    this.#fault = undefined;
  }

  /**
   * From now on, each program and erase first hands `visit` the copies that a power cut would leave: before it,
   * torn in `tears` ways, and after it. So one run of a workload gives every state. `undefined` stops this.
   */
  onPowerCuts(visit: ((survivor: NorFlash, moment: Moment) => void) | undefined, tears = 1): void {
    this.#watcher = visit && { visit, tears };
  }

  eraseSize(address: number): number {
    return this.#sectors.sectorSize(address);
  }

  read(address: number, buffer: Uint8Array): number {
    this.#requirePower();
    const { length } = buffer;
    if (!fits(address, length, this.size, this.readSize)) return StorageStatus.invalidArgument;
    if (this.#takeFault("read")) return StorageStatus.ioError;
    if (length > 64) buffer.set(this.bytes.subarray(address, address + length));
    else for (let index = 0; index < length; index++) buffer[index] = this.bytes[address + index];
    return StorageStatus.ok;
  }

  program(address: number, bytes: Uint8Array): number {
    this.#requirePower();
    if (!fits(address, bytes.length, this.size, this.programSize)) return StorageStatus.invalidArgument;
    for (let at = address; at < address + bytes.length; at++) {
      if (this.bytes[at] === this.erasedValue && !this.#programmed[Math.floor(at / this.programSize)])
        continue;
      throw new SimError(`program of ${bytes.length} bytes at ${hex(address)}: ${hex(at)} is not erased`);
    }
    return this.#operate(address, bytes.length, bytes);
  }

  erase(address: number, size: number): number {
    this.#requirePower();
    if (!this.#sectors.isWholeSectors(address, size)) return StorageStatus.invalidArgument;
    return this.#operate(address, size, undefined);
  }

  sync(): number {
    this.#requirePower();
    return this.#takeFault("sync") ? StorageStatus.ioError : StorageStatus.ok;
  }

  /** Programs the bytes, or erases if there are none. */
  #operate(address: number, length: number, bytes: Uint8Array | undefined): number {
    if (length === 0) return StorageStatus.ok;
    if (this.#watcher) this.#showPowerCuts(address, length, bytes);
    const fault = this.#takeFault(bytes ? "program" : "erase");
    const moment = fault ? (fault.moment ?? "during") : "after";
    this.#change(address, length, bytes, moment, fault?.seed ?? this.operations);
    if (!fault) return StorageStatus.ok;
    if (!fault.losesPower) return StorageStatus.ioError;
    this.#powered = false;
    // After a restart, nothing can tell a unit that looks erased from one that is.
    this.#programmed.fill(0);
    const operation = `${bytes ? "a program" : "an erase"} of ${length} bytes at ${hex(address)}`;
    throw new PowerLossError(`the power failed ${moment} ${operation}`);
  }

  #showPowerCuts(address: number, length: number, bytes: Uint8Array | undefined): void {
    const tears = this.#watcher?.tears ?? 0;
    for (let cut = 0; cut <= tears + 1; cut++) {
      const moment = cut === 0 ? "before" : cut <= tears ? "during" : "after";
      const survivor = this.copy();
      survivor.#change(address, length, bytes, moment, this.operations * tears + cut);
      survivor.#programmed.fill(0);
      this.#watcher?.visit(survivor, moment);
    }
  }

  #change(
    address: number,
    length: number,
    bytes: Uint8Array | undefined,
    moment: Moment,
    seed: number,
  ): void {
    this.operations++;
    if (moment === "before") return;
    const end = address + length;
    if (moment === "during") {
      const cells = this.bytes.subarray(address, end);
      if (bytes) tearProgram(cells, bytes, this.programSize, seed);
      else tearErase(cells, this.erasedValue, this.eraseSize(address), seed);
    } else if (bytes) {
      this.bytes.set(bytes, address);
    } else {
      this.bytes.fill(this.erasedValue, address, end);
    }
    this.#programmed.fill(bytes ? 1 : 0, address / this.programSize, end / this.programSize);
    if (bytes) return;
    const endSector = this.#sectors.countBefore(end);
    for (let sector = this.#sectors.countBefore(address); sector < endSector; sector++) this.wear[sector]++;
  }

  #takeFault(call: Call): Fault | undefined {
    const fault = this.#fault;
    if (!fault || !(fault.calls ?? CHANGES).includes(call) || fault.skip-- > 0) return undefined;
    return fault.count-- > 0 ? fault : undefined;
  }

  #requirePower(): void {
    if (!this.#powered) throw new PowerLossError("the flash has no power");
  }
}
