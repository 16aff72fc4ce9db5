const Field = { control: 0, sequence: 2, panId: 3, destination: 5 } as const;
const Control = { type: 7, wantsAck: 0x20 } as const;
const ACK_TYPE = 2;
const ACK_LENGTH = 3;
const Mode = { short: 2, long: 3 } as const;
const EVERYONE = 0xffff;

function read16(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

/**
 * The rules of `RadioPort` for which frames to take and to acknowledge, for a radio that lacks them in hardware. A frame
 * lies at `at` in `bytes`. An interrupt handler may call any of this.
 */
export class RadioFilter {
  panId = EVERYONE;
  shortAddress = EVERYONE;
  readonly #eui64: Uint8Array;

  constructor(eui64: Uint8Array) {
    this.#eui64 = eui64;
  }

  /** It takes no acknowledgement, and no frame without a destination. */
  takes(bytes: Uint8Array, at: number, length: number): boolean {
    const mode = this.#destinationMode(bytes, at);
    const addressEnd = Field.destination + (mode === Mode.long ? 8 : 2);
    if (mode < Mode.short || length < addressEnd || (bytes[at] & Control.type) === ACK_TYPE) return false;
    const panId = read16(bytes, at + Field.panId);
    if (panId !== this.panId && panId !== EVERYONE) return false;
    if (mode === Mode.short) {
      const address = read16(bytes, at + Field.destination);
      return address === this.shortAddress || address === EVERYONE;
    }
    // On the air, the last byte comes first.
    for (let index = 0; index < 8; index++) {
      if (bytes[at + Field.destination + index] !== this.#eui64[7 - index]) return false;
    }
    return true;
  }

  /** A frame for everyone is never acknowledged, even if it asks. */
  needsAck(bytes: Uint8Array, at: number): boolean {
    const isShort = this.#destinationMode(bytes, at) === Mode.short;
    const isBroadcast = isShort && read16(bytes, at + Field.destination) === EVERYONE;
    return (bytes[at] & Control.wantsAck) !== 0 && !isBroadcast;
  }

  /** The sequence number that the frame acknowledges, or -1 if it is no acknowledgement. */
  acknowledged(bytes: Uint8Array, at: number, length: number): number {
    return length === ACK_LENGTH && (bytes[at] & Control.type) === ACK_TYPE
      ? bytes[at + Field.sequence] | 0
      : -1;
  }

  #destinationMode(bytes: Uint8Array, at: number): number {
    return (read16(bytes, at + Field.control) >> 10) & 3;
  }
}
