import type { Closeable } from "./closeable.js";

/** The 2.4 GHz PHY of IEEE 802.15.4. A frame's length leaves out its two bytes of checksum. */
export const RadioLimits = {
  firstChannel: 11,
  lastChannel: 26,
  shortestFrame: 3,
  longestFrame: 125,
} as const;

/**
 * An IEEE 802.15.4 radio. It does what has a deadline of microseconds: it assesses the channel, filters frames by their
 * destination, and sends and awaits acknowledgements. Backoff, retries and security are the caller's.
 *
 * A frame runs from its frame control field to the end of its payload: the port adds and removes the checksum, and drops a
 * frame that arrives damaged. No method waits for the air or allocates. Each copies from or to the caller's buffer,
 * starting at index 0.
 */
export interface RadioPort extends Closeable {
  /** Its long address: eight bytes, in the order in which they are printed. */
  readonly eui64: Uint8Array;
  /**
   * `Status.wouldBlock` until the last `send` has ended. Then `ok`; `busy` if the channel was not clear, so that nothing
   * was sent; or `timedOut` if the frame asked for an acknowledgement, and none came.
   */
  readonly sendStatus: number;
  /** The strength of the frame that `receive` last gave. */
  readonly signalDbm: number;
  /** The handler runs in the main program, and never within a call: after a send has ended, or a frame has come. */
  setHandler(handler: () => void): void;
  /**
   * The port receives the frames for this PAN or for all, that are for `eui64`, for this short address or for all. Both
   * start as 0xffff, which stands for none.
   */
  setAddress(panId: number, shortAddress: number): void;
  /**
   * Starts to listen, and keeps the program running until `powerDown`. It sends with the most power that the chip has up to
   * `powerDbm`, or else with its least. Returns `Status.ok`, `invalidArgument` for no such channel, or `busy` if it is up.
   */
  powerUp(channel: number, powerDbm: number): number;
  /** Ends any send, and drops the frames that wait. */
  powerDown(): void;
  /**
   * Starts to assess the channel once, and to send the frame if it is clear. Returns `Status.ok`, `wouldBlock` during
   * another send, `invalidArgument` for a length outside `RadioLimits`, or `hungUp` while the power is off.
   */
  send(frame: Uint8Array, length: number): number;
  /**
   * Takes the oldest frame and returns its length, or `Status.wouldBlock`. One that does not fit the buffer is dropped, and
   * gives `Status.overrun`. At least four frames can wait. One that finds no room is not acknowledged.
   */
  receive(buffer: Uint8Array): number;
}

export function isRadioChannel(channel: number): boolean {
  return (
    (channel | 0) === channel && channel >= RadioLimits.firstChannel && channel <= RadioLimits.lastChannel
  );
}

export function isRadioFrame(frame: Uint8Array, length: number): boolean {
  const longest = Math.min(frame.length, RadioLimits.longestFrame);
  return (length | 0) === length && length >= RadioLimits.shortestFrame && length <= longest;
}
