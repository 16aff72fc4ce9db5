export interface TagIdentity {
  /** 4, 7 or 10 bytes. */
  readonly uid: Uint8Array;
  /** Bit 5 announces ISO-DEP. */
  readonly sak: number;
}

/** The air, as an initiator sees it. The model of a chip has one, and so may a reader on a test bench. */
export interface Antenna {
  setField(on: boolean): void;
  /** Wakes a tag and runs anticollision. Undefined if none is ready for that. */
  select(): TagIdentity | undefined;
  /** Sends a frame, given with no CRC, and forgets any answer not yet taken. A damaged one has a wrong CRC. */
  transmit(frame: Uint8Array, damaged?: boolean): void;
  /** Gives the tag's answer, with no CRC, once it has arrived. */
  takeAnswer(): Uint8Array | undefined;
}
