export type RfProtocol = "type1" | "type2" | "type3" | "iso-dep" | "nfc-dep" | "type5";

/** A driver calls these in the main program, never in an interrupt or from inside one of its own methods. */
export interface ControllerListener {
  /** An initiator has ended anticollision by selecting this tag. */
  onSelected(): void;
  /**
   * Gets each frame that arrives whole while the tag is selected, and gives the answer, or undefined for none.
   * Neither has a CRC. The frame is valid only during the call, and the answer until the next call.
   */
  onFrame(frame: Uint8Array): Uint8Array | undefined;
  /** The field went while the tag was selected. The driver goes on listening. */
  onLost(): void;
  /** The chip has failed, and the driver has stopped. */
  onFailure(status: number): void;
}

/**
 * A chip that acts as an ISO/IEC 14443 Type A tag at 106 kbit/s. It does anticollision, parity and the CRC, and
 * announces ISO-DEP in its SAK. A damaged or overlong frame is dropped with no answer.
 */
export interface ControllerDriver {
  readonly protocols: readonly RfProtocol[];
  /** The longest frame that it can send or receive, with the CRC: at least 16. */
  readonly maximumFrameSize: number;
  /** Starts listening. Returns `NfcStatus.ok`, `busy` if it is listening already, or `controller`. */
  start(listener: ControllerListener): number;
  /**
   * Ends the selection without calling `onLost`: at once or, from inside `onFrame`, once the answer has gone.
   * An initiator can then select the tag again.
   */
  halt(): void;
  /** Stops listening, with no further call to the listener. It can be started again. */
  stop(): void;
}
