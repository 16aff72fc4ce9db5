import { type Clock, type I2cPort, Status } from "@solder-os/hal";
import { NfcStatus } from "@solder-os/nfc-port";
import { sleep } from "@solder-os/timer";
import { BLOCK_NUMBER, DESELECT, INFORMATION, OVERHEAD, WAIT } from "../iso-dep/blocks.js";
import { StatusWord, wordAt } from "../iso7816/apdu.js";
import { crcA } from "./crc-a.js";

export const M24SR_ADDRESS = 0x56;
export const GET_I2C_SESSION = 0x26;
export const KILL_RF_SESSION = 0x52;
/** The most data in one read or write. */
export const MAX_DATA = 246;

const HEADER_SIZE = 5;
const STATUS_SIZE = 2;
/** The longest write takes about 90 ms. */
const PATIENCE_MS = 500;
const MAX_EXTENSIONS = 8;
const NO_BYTES = new Uint8Array(0);

/** The M24SR's wire: ISO-DEP blocks over I2C. While it is at work, the chip does not acknowledge its address. */
export class M24srLink {
  readonly #i2c: I2cPort;
  readonly #clock: Clock | undefined;
  readonly #frame = new Uint8Array(OVERHEAD + HEADER_SIZE + MAX_DATA);
  #blockNumber = 0;

  constructor(i2c: I2cPort, clock: Clock | undefined) {
    this.#i2c = i2c;
    this.#clock = clock;
  }

  async open(force: boolean): Promise<number> {
    this.#blockNumber = 0;
    const status = this.#i2c.transfer(
      M24SR_ADDRESS,
      Uint8Array.of(force ? KILL_RF_SESSION : GET_I2C_SESSION),
      NO_BYTES,
    );
    if (status === Status.ok) return this.#waitUntilReady();
    const isRefused = status === Status.ioError || status === Status.noDevice;
    return isRefused && !force ? NfcStatus.busy : NfcStatus.controller;
  }

  close(): Promise<number> {
    this.#frame[0] = DESELECT;
    return this.#exchange(1, OVERHEAD);
  }

  /** Sends an APDU, whose fifth byte counts `data` or `reply`, and fills `reply`. Gives an `NfcStatus`. */
  async command(header: number[], data: Uint8Array, reply: Uint8Array = NO_BYTES): Promise<number> {
    const frame = this.#frame;
    frame[0] = INFORMATION | this.#blockNumber;
    frame.set(header, 1);
    frame.set(data, 1 + header.length);
    this.#blockNumber ^= BLOCK_NUMBER;
    const length = OVERHEAD + reply.length + STATUS_SIZE;
    let status = await this.#exchange(1 + header.length + data.length, length);
    // The chip asks for more time with a block that is to be sent back.
    for (let extensions = 0; status === NfcStatus.ok && frame[0] === WAIT; extensions++) {
      if (!this.#isWhole(OVERHEAD + 1) || extensions === MAX_EXTENSIONS) return NfcStatus.controller;
      status = await this.#exchange(2, length);
    }
    if (status !== NfcStatus.ok) return status;
    if (this.#isWhole(length) && wordAt(frame, 1 + reply.length) === StatusWord.ok) {
      reply.set(frame.subarray(1, 1 + reply.length));
      return NfcStatus.ok;
    }
    // A refusal has a status word and no data.
    return this.#isWhole(OVERHEAD + STATUS_SIZE) ? NfcStatus.protocol : NfcStatus.controller;
  }

  #isWhole(length: number): boolean {
    return crcA(this.#frame.subarray(0, length)) === 0;
  }

  async #exchange(length: number, answerLength: number): Promise<number> {
    const frame = this.#frame;
    const crc = crcA(frame.subarray(0, length));
    frame[length] = crc;
    frame[length + 1] = crc >> 8;
    if (this.#i2c.transfer(M24SR_ADDRESS, frame.subarray(0, length + 2), NO_BYTES) !== Status.ok)
      return NfcStatus.controller;
    const status = await this.#waitUntilReady();
    if (status !== NfcStatus.ok) return status;
    return this.#i2c.transfer(M24SR_ADDRESS, NO_BYTES, frame.subarray(0, answerLength)) === Status.ok
      ? NfcStatus.ok
      : NfcStatus.controller;
  }

  async #waitUntilReady(): Promise<number> {
    for (let waited = 0; waited < PATIENCE_MS; waited++) {
      if (this.#i2c.transfer(M24SR_ADDRESS, NO_BYTES, NO_BYTES) === Status.ok) return NfcStatus.ok;
      await sleep(1, { clock: this.#clock });
    }
    return NfcStatus.timedOut;
  }
}
