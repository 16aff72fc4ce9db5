/** A UART with 8 data bits, no parity and one stop bit. No method blocks or allocates. */
export interface SerialPort {
  /**
   * Starts the port, or changes its rate. Returns `Status.ok`, or `Status.invalidArgument` with nothing
   * changed if the chip cannot make that rate.
   */
  configure(baudRate: number): number;
  /** Returns `Status.ok`, or `Status.wouldBlock` while the transmitter is full. */
  writeByte(byte: number): number;
  /** Returns the oldest byte received, or `Status.wouldBlock`. */
  readByte(): number;
  /** Whether every byte written has left the chip. */
  isDrained(): boolean;
  /** Sets the interrupt handler that `watch` enables. */
  setHandler(handler: () => void): void;
  /**
   * Chooses when the handler runs: while a byte can be read, and once a full transmitter has room. It may also
   * run for no reason. To stop being called, it must read every byte, and stop watching the transmitter when
   * it has nothing more to write.
   */
  watch(readable: boolean, writable: boolean): void;
}
