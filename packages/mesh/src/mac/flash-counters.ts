import { type FlashPort, Status } from "@solder-os/hal";
import { read32, write32 } from "@solder-os/netstack/link";
import { refuse } from "../error.js";
import type { CounterStore } from "./frame-counter.js";

/** The value, and then its complement. Programming or erasing that is cut short moves bits one way, and so parts them. */
const RECORD_BYTES = 8;
/** So many first records may have been cut short. With more, and no whole one, the sectors are another's. */
const MOST_TORN_RECORDS = 3;

function check(status: number): void {
  if (status < Status.ok) throw new RangeError(`the flash failed, with status ${status}`);
}

/** Two sectors of records, of which the greatest counts. The sector that holds that one is never erased. */
class FlashCounters implements CounterStore {
  readonly #flash: FlashPort;
  readonly #start: number;
  readonly #sectorSize: number;
  readonly #record: Uint8Array;
  #greatestAt = 0;

  constructor(flash: FlashPort, address: number) {
    this.#flash = flash;
    this.#start = address;
    this.#sectorSize = flash.sectorSize(address);
    this.#record = new Uint8Array(Math.max(RECORD_BYTES, flash.programSize));
  }

  load(): number {
    const record = this.#record;
    let greatest = 0;
    let used = 0;
    this.#greatestAt = 0;
    for (let at = 0; at < 2 * this.#sectorSize; at += record.length) {
      const value = this.#valueAt(at);
      if (!this.#isErased(at)) used++;
      if (value <= greatest) continue;
      greatest = value;
      this.#greatestAt = at | 0;
    }
    if (greatest === 0 && used > MOST_TORN_RECORDS)
      throw new RangeError(`the two sectors at ${this.#start} hold something else`);
    return greatest;
  }

  save(value: number): void {
    const record = this.#record;
    const size = this.#sectorSize;
    this.load();
    const end = this.#greatestAt < size ? size : 2 * size;
    let at = this.#greatestAt;
    while (at < end && !this.#isErased(at)) at += record.length;
    if (at === end) {
      at = end === size ? size : 0;
      check(this.#flash.erase(this.#start + at));
    }
    write32(record, 0, value | 0);
    write32(record, 4, ~value);
    check(this.#flash.program(this.#start + at, record));
    if (this.#valueAt(at) !== value) check(Status.ioError);
  }

  /** It is 0 for anything but a whole record. */
  #valueAt(at: number): number {
    const record = this.#record;
    check(this.#flash.read(this.#start + at, record));
    return read32(record, 0) === ~read32(record, 4) ? read32(record, 0) >>> 0 : 0;
  }

  #isErased(at: number): boolean {
    check(this.#flash.read(this.#start + at, this.#record));
    for (const byte of this.#record) if (byte !== this.#flash.erasedValue) return false;
    return true;
  }
}

/** Keeps the frame counter in the two sectors from that address on, which must be erased at first, and then be left to it. */
export function flashCounters(flash: FlashPort, address: number): CounterStore {
  const size = flash.sectorSize(address);
  const { start, end } = flash.firmware();
  if (size <= 0 || flash.sectorSize(address + size) !== size || (address - flash.start) % size !== 0)
    refuse(`the frame counter needs two equal sectors, but none start at ${address}`);
  if (address < end && address + 2 * size > start)
    refuse(`the frame counter at ${address} would overwrite the firmware, which ends at ${end}`);
  return new FlashCounters(flash, address);
}
