import type { Closeable } from "./closeable.js";

/**
 * An Ethernet MAC and its PHY. A frame runs from the destination address to the end of the payload: the port adds
 * and removes the checksum, pads a short frame, and drops one that arrives damaged. A frame has at most 1,514 bytes.
 *
 * No method waits for the wire or allocates. Each copies from or to the caller's buffer, starting at index 0.
 */
export interface EmacPort extends Closeable {
  /** Six bytes. The port receives the frames for this address, for all, and for its groups. */
  readonly macAddress: Uint8Array;
  /** It is false while the power is off. */
  readonly isLinkUp: boolean;
  /**
   * The handler runs in the main program, and never within a call: after `isLinkUp` has changed, and whenever a
   * `send` or `receive` that gave `Status.wouldBlock` may now get on. It may also run for no reason.
   */
  setHandler(handler: () => void): void;
  /** Starts to negotiate a link, and keeps the program running until `powerDown`. Returns a `Status`. */
  powerUp(): number;
  /** Drops the frames that wait, and leaves every group. */
  powerDown(): void;
  /** Returns `Status.ok`, `Status.wouldBlock` while the transmitter is full, or `Status.hungUp` with no link. */
  send(frame: Uint8Array, length: number): number;
  /**
   * Takes the oldest frame and returns its length, which may include padding, or `Status.wouldBlock`. A frame that
   * does not fit the buffer is dropped, and gives `Status.overrun`.
   */
  receive(buffer: Uint8Array): number;
  /**
   * Joins or leaves the group with that six-byte address. Joins are counted, and each needs its own leave. A filter
   * may let other groups through too.
   */
  setMembership(group: Uint8Array, isMember: boolean): void;
}
