import type { Closeable } from "./closeable.js";
import type { PinName } from "./pin-name.js";

export interface I2cPins {
  readonly scl: PinName;
  readonly sda: PinName;
}

/** An I2C controller. It opens at 100 kHz, only ever pulls the lines low, and waits for a stretched clock. */
export interface I2cPort extends Closeable {
  /** The most bytes that `tx` or `rx` may hold: at least 255. More is `Status.unsupported`. */
  readonly maximumLength: number;
  /** Returns the rate chosen, the highest not above the one asked for, or `Status.invalidArgument`. */
  configure(frequencyHz: number): number;
  /**
   * One blocking transaction with a 7-bit address:
   *
   *     START, address+W, tx…, repeated START, address+R, rx…, STOP
   *
   * An empty array leaves its half out. With both empty it is START, address+W, STOP. Every byte read is
   * acknowledged but the last. Returns `Status.ok`; `noDevice` if the address is not acknowledged, or `ioError`
   * if a byte is not, each after a STOP; `timedOut` if a line stays low; or `invalidArgument`.
   */
  transfer(address: number, tx: Uint8Array, rx: Uint8Array): number;
}
