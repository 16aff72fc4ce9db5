/** A peripheral that a board has opened. */
export interface Closeable {
  /**
   * Stops any transfer without calling its handler, turns the peripheral off, and returns its pins to their reset
   * state. The board can then open it again. Closing twice does nothing. Afterwards no method touches the
   * hardware, and those that return a status return `Status.closed`.
   */
  close(): void;
}
