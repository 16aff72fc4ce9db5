// The bootloader's memory. Each record holds the whole state, and then the same bytes inverted. A cut program or erase
// moves bits in one direction only, so it cannot leave halves that match unless it leaves the record whole.
import { type BlockDevice, getUint16, getUint32, setUint16, setUint32 } from "@solder-os/kvstore-port";
import { Area } from "./area.js";
import { invalid, UpdateError } from "./error.js";
import { VERSION_BYTES } from "./format.js";

const HALF_BYTES = 32;
const RECORD_BYTES = 2 * HALF_BYTES;
const At = {
  sequence: 0,
  securityCounter: 4,
  swapBytes: 8,
  step: 12,
  phase: 14,
  format: 15,
  version: 16,
} as const;
const FORMAT = 1;

export const Phase = {
  none: 0,
  installing: 1,
  installingForGood: 2,
  rollingBack: 3,
  testing: 4,
  confirmed: 5,
  rolledBack: 6,
  refused: 7,
} as const;

function isWhole(record: Uint8Array): boolean {
  let differences = 0xff;
  for (let index = 0; index < HALF_BYTES; index++) differences &= record[index] ^ record[HALF_BYTES + index];
  return differences === 0xff;
}

export class Journal {
  phase: number = Phase.none;
  /** No image with a lower one may run. */
  securityCounter = 0;
  /** How much of the slots a swap exchanges, and how many of its steps are done. */
  swapBytes = 0;
  step = 0;
  /** Of the update that the phase tells of. */
  versionBytes: Uint8Array = new Uint8Array(VERSION_BYTES);
  readonly #area: Area;
  #sequence = 0;
  #latest = 0;

  constructor(device: BlockDevice) {
    const area = new Area(device);
    this.#area = area;
    if (area.sectorEnd(0) === area.size || (area.sectorEnd(0) & (RECORD_BYTES - 1)) !== 0)
      throw invalid("the journal needs two sectors or more, each a multiple of 64 bytes");
    for (let address = 0; address < area.size; address += RECORD_BYTES) {
      const bytes = area.read(address, RECORD_BYTES);
      if (isWhole(bytes) && bytes[At.format] === FORMAT && getUint32(bytes, At.sequence) > this.#sequence)
        this.#load(bytes, address);
    }
  }

  get isSwapping(): boolean {
    return this.phase >= Phase.installing && this.phase <= Phase.rollingBack;
  }

  /** Stores all the fields, with that phase. */
  record(phase: number): void {
    this.phase = phase;
    const bytes = new Uint8Array(RECORD_BYTES);
    setUint32(bytes, At.sequence, ++this.#sequence);
    setUint32(bytes, At.securityCounter, this.securityCounter);
    setUint32(bytes, At.swapBytes, this.swapBytes);
    setUint16(bytes, At.step, this.step);
    bytes[At.phase] = phase;
    bytes[At.format] = FORMAT;
    bytes.set(this.versionBytes, At.version);
    for (let index = 0; index < HALF_BYTES; index++) bytes[HALF_BYTES + index] = ~bytes[index];
    let place = this.#makeRoom(this.#latest);
    // A torn word can read as blank, and yet take no more.
    while (!this.#area.tryProgram(place, bytes)) {
      if (place === this.#area.sectorStart(place))
        throw new UpdateError("DEVICE_ERROR", "the flash failed to take a record of the journal");
      place = this.#makeRoom(place);
    }
    this.#latest = place;
    this.#area.sync();
  }

  /** Gives a blank place after that one in its sector, or else the start of the next sector, which it erases. */
  #makeRoom(after: number): number {
    const area = this.#area;
    const end = area.sectorEnd(area.sectorStart(after));
    const isFirst = this.#sequence === 1;
    for (let address = after + RECORD_BYTES; !isFirst && address < end; address += RECORD_BYTES) {
      if (area.isBlank(address, RECORD_BYTES)) return address;
    }
    const start = end === area.size ? 0 : end;
    area.erase(start, start + 1);
    return start;
  }

  #load(bytes: Uint8Array, address: number): void {
    this.#latest = address;
    this.#sequence = getUint32(bytes, At.sequence);
    this.securityCounter = getUint32(bytes, At.securityCounter);
    this.swapBytes = getUint32(bytes, At.swapBytes);
    this.step = getUint16(bytes, At.step);
    this.phase = bytes[At.phase];
    this.versionBytes = bytes.slice(At.version, At.version + VERSION_BYTES);
  }
}
