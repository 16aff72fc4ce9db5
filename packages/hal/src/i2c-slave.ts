import type { Closeable } from "./closeable.js";

/** What a master asks for, named from its side, as in Mbed. "writeGeneral" is a write to all, at address 0. */
export type I2cRequest = "readAddressed" | "writeAddressed" | "writeGeneral";

/**
 * The end of an I2C bus that another chip clocks. A message runs from an address to the next STOP or repeated START.
 * The port acknowledges its address, and then holds the clock low for as long as it must to lose nothing. It follows
 * any rate up to 400 kHz, and forbids deep sleep from `listen` on.
 */
export interface I2cSlavePort extends Closeable {
  /** Answers at that 7-bit address from now on, after an `abort`. Returns `Status.ok` or `invalidArgument`. */
  listen(address: number, hearsGeneralCall: boolean): number;
  /** The handler runs in an interrupt, when a request has come or a message has ended. */
  setHandler(handler: () => void): void;
  /** The request that waits for `startReceive` or `startSend`, if there is one. */
  request(): I2cRequest | undefined;
  /**
   * Takes what the master writes. Bytes that do not fit are dropped, and may be refused. Returns `Status.ok`;
   * `invalidArgument` unless a write waits; or `unsupported` for an array that is too long, which 255 bytes never are.
   */
  startReceive(buffer: Uint8Array): number;
  /** Answers a read with these bytes, and after them with 0xff. It returns as `startReceive` does. */
  startSend(bytes: Uint8Array): number;
  /** `Status.wouldBlock` while the port has the array, and then the count of its bytes that were filled or sent. */
  result(): number;
  /** Lets go of the lines and the array, and drops any request. The port goes on listening. */
  abort(): void;
}

/** Whether a slave may have that address. The bus's specification reserves eight at each end. */
export function isI2cSlaveAddress(address: number): boolean {
  return (address & 0x7f) === address && address >= 0x08 && address <= 0x77;
}
