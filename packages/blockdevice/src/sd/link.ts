// The SPI mode of the SD Physical Layer Specification, chapter 7.
import type { Clock } from "@solder-os/hal";
import { StorageStatus } from "@solder-os/kvstore-port";
import type { SpiLink } from "../spi-link.js";
import { crc7, crc16 } from "./crc.js";

export const BLOCK_SIZE = 512;

export const Command = {
  goIdle: 0,
  sendInterfaceCondition: 8,
  sendCsd: 9,
  stopTransmission: 12,
  sendStatus: 13,
  setBlockLength: 16,
  readBlock: 17,
  readBlocks: 18,
  writeBlock: 24,
  writeBlocks: 25,
  /** Follows `application`. */
  sendOperatingCondition: 41,
  application: 55,
  readOcr: 58,
  setCrc: 59,
} as const;

export const Token = { block: 0xfe, nextBlock: 0xfc, stop: 0xfd } as const;

const DATA_ACCEPTED = 0x05;
/** A response follows its command within eight bytes. */
const RESPONSE_BYTES = 10;
/** The specification allows 100 ms for a read and 500 ms for a write. Worn cards take longer. */
const READ_TIMEOUT_US = 300_000;
const BUSY_TIMEOUT_US = 1_500_000;

/** Commands, responses and data blocks. All but `end` and `ask` expect the card to be selected. */
export class SdLink {
  readonly spi: SpiLink;
  readonly clock: Pick<Clock, "nowUs">;
  /** The bytes that followed the last response to `ask`, with the first the highest. */
  trailer = 0;
  /** Whether the last wait for the card ran out. */
  isStuckBusy = false;

  constructor(spi: SpiLink, clock: Pick<Clock, "nowUs">) {
    this.spi = spi;
    this.clock = clock;
  }

  /** A whole command, with `trailerBytes` after its response. Returns that response, or `ioError`. */
  ask(index: number, argument: number, trailerBytes = 0): number {
    this.spi.select();
    const response = this.command(index, argument);
    this.trailer = 0;
    for (let count = 0; count < trailerBytes; count++)
      this.trailer = (this.trailer << 8) | this.spi.exchange(0xff);
    return this.end() || response;
  }

  /** The card needs a byte of clocks to finish, and lets go of its output only at a clock after the deselection. */
  end(): number {
    this.spi.exchange(0xff);
    const status = this.spi.deselect();
    this.spi.exchange(0xff);
    return status;
  }

  /** Returns the response R1, or `ioError`. */
  command(index: number, argument: number): number {
    // A card that is not yet in SPI mode, or that is sending data, does not show that it is ready.
    const interrupts = index === Command.goIdle || index === Command.stopTransmission;
    if (!interrupts && !this.waitUntilReady()) return StorageStatus.ioError;
    let crc = crc7(0, 0x40 | index);
    for (let shift = 24; shift >= 0; shift -= 8) crc = crc7(crc, (argument >>> shift) & 0xff);
    this.spi.exchange(0x40 | index);
    this.spi.sendNumber(argument, 4);
    this.spi.exchange(crc | 1);
    // One more byte of the data comes first.
    if (index === Command.stopTransmission) this.spi.exchange(0xff);
    for (let count = 0; count < RESPONSE_BYTES; count++) {
      const response = this.spi.exchange(0xff);
      if ((response & 0x80) === 0) return response;
    }
    return StorageStatus.ioError;
  }

  waitUntilReady(): boolean {
    this.isStuckBusy = this.#poll(true, BUSY_TIMEOUT_US) !== 0xff;
    return !this.isStuckBusy;
  }

  /** Returns whether the block came, with the right CRC. */
  receiveBlock(buffer: Uint8Array): boolean {
    if (this.#poll(false, READ_TIMEOUT_US) !== Token.block) return false;
    this.spi.receive(buffer);
    const high = this.spi.exchange(0xff);
    return ((high << 8) | this.spi.exchange(0xff)) === crc16(buffer);
  }

  /** Returns whether the card accepted the block. It is then busy. */
  sendBlock(token: number, bytes: Uint8Array): boolean {
    if (!this.waitUntilReady()) return false;
    this.spi.exchange(token);
    this.spi.send(bytes);
    this.spi.sendNumber(crc16(bytes), 2);
    return (this.spi.exchange(0xff) & 0x1f) === DATA_ACCEPTED;
  }

  /** Ends a write of several blocks. The card turns busy a byte later. */
  stopWriting(): void {
    this.waitUntilReady();
    this.spi.exchange(Token.stop);
    this.spi.exchange(0xff);
    this.waitUntilReady();
  }

  /** Clocks until the line is idle, or until it is not, and returns the last byte. */
  #poll(untilIdle: boolean, timeoutUs: number): number {
    const endUs = this.clock.nowUs() + timeoutUs;
    for (;;) {
      const isLate = this.clock.nowUs() > endUs;
      const byte = this.spi.exchange(0xff);
      if (isLate || (byte === 0xff) === untilIdle) return byte;
    }
  }
}
