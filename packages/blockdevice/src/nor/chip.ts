import type { Clock, QspiCommand, QspiPort } from "@solder-os/hal";
import { StorageStatus } from "@solder-os/kvstore-port";
import { NO_BYTES } from "../spi-link.js";

export type NorBus = Pick<QspiPort, "read" | "write">;

export const Opcode = {
  writeStatus: 0x01,
  program: 0x02,
  writeDisable: 0x04,
  readStatus: 0x05,
  writeEnable: 0x06,
  fastRead: 0x0b,
  wideFastRead: 0x0c,
  wideProgram: 0x12,
  writeBank: 0x17,
  writeStatus2: 0x31,
  readStatus2: 0x35,
  writeStatus2Alternate: 0x3e,
  readStatus2Alternate: 0x3f,
  volatileWriteEnable: 0x50,
  readSfdp: 0x5a,
  enableReset: 0x66,
  globalUnlock: 0x98,
  reset: 0x99,
  readId: 0x9f,
  wake: 0xab,
  enterFourByte: 0xb7,
  powerDown: 0xb9,
} as const;

/** Bits of the status register. */
export const BUSY = 1;
export const WRITE_ENABLED = 2;
export const PROTECTION_BITS = 0x3c;
export const THREE_BYTE_LIMIT = 0x100_0000;
/** For leaving deep power-down, and for a reset of an idle chip. */
export const RECOVERY_US = 200;
/** An erase that was begun before the processor was reset may still be running. */
export const LONGEST_UNKNOWN_US = 4_000_000;
/** The S25FS family reports 512, and wraps at 256. */
export const LARGEST_PAGE = 256;
/** The maker and the type of a family that locks every block at power-up. */
export const SST26 = 0xbf26;
/** Added to twice the time that a chip gives as its longest. */
const MARGIN_US = 10_000;

/** A command on one line. */
export function plainCommand(opcode: number, addressBytes = 0, dummyCycles = 0): QspiCommand {
  return {
    instruction: { lines: 1, value: opcode },
    address: addressBytes === 0 ? undefined : { lines: 1, bytes: addressBytes },
    dummyCycles,
    dataLines: 1,
  };
}

/** The steps that every serial NOR flash shares. */
export class NorChip {
  readonly bus: NorBus;
  readonly clock: Pick<Clock, "nowUs">;
  readonly #readStatus = plainCommand(Opcode.readStatus);
  readonly #writeEnable = plainCommand(Opcode.writeEnable);
  readonly #status = new Uint8Array(1);
  /** Above 0 while an operation has not been seen to end. A busy chip ignores all but a status read. */
  #pendingUs = 0;

  constructor(bus: NorBus, clock: Pick<Clock, "nowUs">) {
    this.bus = bus;
    this.clock = clock;
  }

  /** Returns the status register, or `ioError`. */
  status(): number {
    return this.bus.read(this.#readStatus, 0, this.#status) < 0 ? StorageStatus.ioError : this.#status[0];
  }

  waitUntilIdle(longestUs: number): number {
    this.#pendingUs = longestUs;
    const endUs = this.clock.nowUs() + 2 * longestUs + MARGIN_US;
    for (let isLate = false; !isLate; ) {
      // The time comes first, so that a long interrupt between the two is not taken for a slow chip.
      isLate = this.clock.nowUs() > endUs;
      const status = this.status();
      if (status < 0) return status;
      if ((status & BUSY) !== 0) continue;
      this.#pendingUs = 0;
      return StorageStatus.ok;
    }
    return StorageStatus.ioError;
  }

  read(command: QspiCommand, address: number, buffer: Uint8Array): number {
    const failed = this.settle() < 0 || this.bus.read(command, address, buffer) < 0;
    return failed ? StorageStatus.ioError : StorageStatus.ok;
  }

  /** Enables writing, sends the command, and waits for its end. */
  change(command: QspiCommand, address: number, bytes: Uint8Array, longestUs: number): number {
    if (this.settle() < 0 || this.bus.write(this.#writeEnable, 0, NO_BYTES) < 0) return StorageStatus.ioError;
    // With no chip the line is all zeros or all ones, and neither passes this.
    const status = this.status();
    if (status < 0 || (status & (BUSY | WRITE_ENABLED)) !== WRITE_ENABLED) return StorageStatus.ioError;
    this.#pendingUs = longestUs;
    if (this.bus.write(command, address, bytes) < 0) return StorageStatus.ioError;
    return this.settle();
  }

  /** Waits for an operation that has not been seen to end. */
  settle(): number {
    return this.#pendingUs > 0 ? this.waitUntilIdle(this.#pendingUs) : StorageStatus.ok;
  }
}
