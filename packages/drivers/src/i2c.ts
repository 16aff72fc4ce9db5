import { type I2cPort, Status } from "@solder-os/hal";
import { adopt } from "./adopt.js";
import { checkBytes, checkInteger, hex, MAX_INT32 } from "./arguments.js";
import { checkStatus, DriverError, statusError } from "./error.js";

export interface I2cOptions {
  /** Defaults to 100 kHz. */
  readonly frequencyHz?: number;
}

/** The addresses outside this range are reserved by the bus's specification. */
const FIRST_ADDRESS = 0x08;
const LAST_ADDRESS = 0x77;

/** An I2C controller. Addresses have 7 bits, and each call is one whole transaction, so devices can share it. */
export class I2c {
  /** The rate chosen: the chip's highest that is not above the one asked for. */
  readonly frequencyHz: number;
  readonly #port: I2cPort;
  readonly #nothing = new Uint8Array(0);
  readonly #register = new Uint8Array(1);

  constructor(port: I2cPort, options?: I2cOptions) {
    this.#port = port;
    this.frequencyHz = adopt(port, () => {
      const wantedHz = checkInteger("frequencyHz", options?.frequencyHz ?? 100_000, 1, MAX_INT32);
      return checkStatus(port.configure(wantedHz), `run I2C at ${wantedHz} Hz`);
    });
  }

  /** Writes `tx`, and then fills `rx` after a repeated start. */
  transfer(address: number, tx: Uint8Array, rx: Uint8Array): void {
    this.#check(this.#attempt(address, tx, rx), address);
  }

  write(address: number, bytes: Uint8Array): void {
    this.transfer(address, bytes, this.#nothing);
  }

  read(address: number, buffer: Uint8Array): void {
    this.transfer(address, this.#nothing, buffer);
  }

  /** For the many devices whose first byte written chooses a register. */
  readRegister(address: number, register: number, buffer: Uint8Array): void {
    this.#register[0] = checkInteger("a register", register, 0, 255);
    this.transfer(address, this.#register, buffer);
  }

  writeRegister(address: number, register: number, bytes: Uint8Array): void {
    checkBytes(bytes);
    const message = new Uint8Array(bytes.length + 1);
    message[0] = checkInteger("a register", register, 0, 255);
    message.set(bytes, 1);
    this.write(address, message);
  }

  /** Whether a device acknowledges the address. A stuck bus still throws. */
  probe(address: number): boolean {
    const status = this.#attempt(address, this.#nothing, this.#nothing);
    if (status === Status.noDevice) return false;
    this.#check(status, address);
    return true;
  }

  /** The addresses that answer. */
  scan(): number[] {
    const found: number[] = [];
    for (let address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
      if (this.probe(address)) found.push(address);
    }
    return found;
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #attempt(address: number, tx: Uint8Array, rx: Uint8Array): number {
    checkInteger("an I2C address, without its read bit,", address, 0, 127);
    checkBytes(tx);
    checkBytes(rx);
    const length = Math.max(tx.length, rx.length);
    const limit = this.#port.maximumLength;
    if (length > limit) {
      throw new DriverError("UNSUPPORTED", `this I2C port moves at most ${limit} bytes, but got ${length}`);
    }
    return this.#port.transfer(address, tx, rx);
  }

  #check(status: number, address: number): void {
    if (status < 0) throw statusError(status, `talk to I2C address ${hex(address)}`);
  }
}
