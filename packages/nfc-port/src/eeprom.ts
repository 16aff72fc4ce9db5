/**
 * A memory that a phone reads over the air and the program over a wire. Address 0 is the first byte of the NDEF
 * message, and the size is the length of it that a phone sees.
 *
 * Every promise resolves, to a count or an `NfcStatus`. The caller awaits each before the next call, and lends
 * its buffer until then. All but `reset` and `startSession` need a session, and give `protocol` with none.
 */
export interface EepromDriver {
  /** Ends any session, and gives the most bytes that a message can have. It is called before all else. */
  reset(): Promise<number>;
  /** Locks phones out. While one is at work this gives `busy`, unless it is forced, which cuts the phone off. */
  startSession(force: boolean): Promise<number>;
  endSession(): Promise<number>;
  readSize(): Promise<number>;
  /** All of it happens or none, whenever power is lost. More than the capacity is `invalidArgument`. */
  writeSize(size: number): Promise<number>;
  /** Gives how many bytes it read, which may be fewer than asked for. It is 0 only at or past the size. */
  read(address: number, buffer: Uint8Array): Promise<number>;
  /**
   * Gives how many bytes it wrote, which may be fewer than given. It is 0 only at or past the capacity. The size
   * is no limit here, so that a message can be written first and made visible afterwards.
   */
  write(address: number, bytes: Uint8Array): Promise<number>;
  /** Writes zeros, and counts as `write` does. */
  erase(address: number, length: number): Promise<number>;
  /** The handler runs in the main program after a phone has left. A chip that cannot tell never calls it. */
  setHandler(handler: (() => void) | undefined): void;
}
