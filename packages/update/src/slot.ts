// MCUboot's trailer ends each slot: a swap's status, four flags, and a magic.
import { type BlockDevice, setUint16 } from "@solder-os/kvstore-port";
import { Area, roundUp } from "./area.js";
import { invalid } from "./error.js";
import { isSame } from "./format.js";

const MAGIC_BYTES = 16;
const USUAL_ALIGNMENT = 8;
const USUAL_MAGIC = [
  0x77, 0xc2, 0x95, 0xf3, 0x60, 0xd2, 0xef, 0x7f, 0x35, 0x52, 0x50, 0x0f, 0x2c, 0xb6, 0x79, 0x80,
];
/** With any other alignment, that takes the first two bytes. */
const OTHER_MAGIC = [
  0, 0, 0x2d, 0xe1, 0x5d, 0x29, 0x41, 0x0b, 0x8d, 0x77, 0x67, 0x9c, 0x11, 0x0f, 0x1f, 0x8a,
];
/** MCUboot keeps three units for each of 128 sectors. We leave them free, so that an image fits either bootloader. */
const STATUS_UNITS = 3 * 128;
const FLAGS = 4;

/** Each is its place, counted back from the magic. */
export const Flag = { imageOk: 1, copyDone: 2 } as const;

export class Slot extends Area {
  /** The most bytes of an image. */
  readonly capacity: number;
  readonly #alignment: number;
  readonly #magicStart: number;

  /** Both slots have the same trailer, by the larger unit of their devices. */
  constructor(device: BlockDevice, other: BlockDevice) {
    super(device);
    const unit = Math.max(device.programSize, other.programSize);
    this.#alignment = Math.max(unit, USUAL_ALIGNMENT);
    this.#magicStart = this.size - roundUp(MAGIC_BYTES, this.#alignment);
    this.capacity = this.#magicStart - FLAGS * this.#alignment - STATUS_UNITS * unit;
    if (other.size !== this.size || this.capacity <= 0)
      throw invalid(
        `the slots must be equal, and hold a trailer, but have ${this.size} and ${other.size} bytes`,
      );
  }

  get hasMagic(): boolean {
    return isSame(this.read(this.size - MAGIC_BYTES, MAGIC_BYTES), this.#magic());
  }

  /** A flag that a power cut has left half written counts as set. */
  has(flag: number): boolean {
    return !this.isBlank(this.#addressOf(flag), this.#alignment);
  }

  set(flag: number): void {
    this.program(this.#addressOf(flag), Uint8Array.of(1));
    this.sync();
  }

  writeMagic(): void {
    const bytes = new Uint8Array(this.size - this.#magicStart).fill(this.erasedValue);
    bytes.set(this.#magic(), bytes.length - MAGIC_BYTES);
    this.program(this.#magicStart, bytes);
    this.sync();
  }

  /** Gives the start of what it has erased. */
  eraseTrailer(): number {
    const start = this.sectorStart(this.capacity);
    this.erase(start, this.size);
    this.sync();
    return start;
  }

  #addressOf(flag: number): number {
    return this.#magicStart - flag * this.#alignment;
  }

  #magic(): Uint8Array {
    if (this.#alignment === USUAL_ALIGNMENT) return new Uint8Array(USUAL_MAGIC);
    const magic = new Uint8Array(OTHER_MAGIC);
    setUint16(magic, 0, this.#alignment);
    return magic;
  }
}
