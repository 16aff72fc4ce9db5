import type { Closeable } from "./closeable.js";

/** A true random number generator. */
export interface RandomPort extends Closeable {
  /** Blocks until the buffer is full. Returns its length, or `Status.ioError` if the source has failed. */
  fill(buffer: Uint8Array): number;
}
