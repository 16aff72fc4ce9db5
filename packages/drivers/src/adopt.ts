import type { Closeable } from "@solder-os/hal";

/**
 * Runs the part of a driver's constructor that may throw. The port is then closed: in `new I2c(board.i2c(pins))`
 * nobody else could, and its pins would stay in use.
 */
export function adopt<Result>(port: Closeable, setUp: () => Result): Result {
  try {
    return setUp();
  } catch (error) {
    port.close();
    throw error;
  }
}
