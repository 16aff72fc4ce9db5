import { MAX_COMMAND, MAX_REPLY_DATA, type Reply, StatusWord } from "../iso7816/apdu.js";
import {
  ACK,
  BLOCK_NUMBER,
  CHAINING,
  DESELECT,
  frameSizeOf,
  frameSizes,
  INFORMATION,
  isInformation,
  NAK,
  OVERHEAD,
  PPS,
  RATS,
  WAIT,
} from "./blocks.js";

export interface TargetEvents {
  onActivated(): void;
  onCommand(apdu: Uint8Array): Reply | Promise<Reply>;
  /** The tag must go to sleep, after sending the answer if there is one. */
  onHalt(): void;
}

/** T0 announces TA, TB and TC. They say: only 106 kbit/s; answers within 77 ms; no CID or NAD. */
const ATS_FORMAT = 0x70;
const ATS_PARAMETERS = [0x80, 0x80, 0x00];
const LEAST_WAIT = 1;

/** The tag's end of ISO-DEP. It owns no clock: only the initiator ever times out. Rules are those of 7.5. */
export class IsoDepTarget {
  readonly #events: TargetEvents;
  readonly #sizeCode: number;
  readonly #command = new Uint8Array(MAX_COMMAND);
  readonly #reply = new Uint8Array(MAX_REPLY_DATA + 2);
  readonly #out: Uint8Array;
  #state: "selected" | "activated" | "exchanging" = "selected";
  #blockNumber = 1;
  #maxPayload = 0;
  #received = 0;
  #replyLength = 0;
  #sent = 0;
  /** The block to send again if it is asked for. */
  #last: Uint8Array | undefined;
  /** The reply that the initiator is waiting for. */
  #awaited: Promise<Reply> | undefined;

  constructor(maximumFrameSize: number, events: TargetEvents) {
    this.#events = events;
    this.#sizeCode = frameSizes.findLastIndex((size) => size <= maximumFrameSize);
    this.#out = new Uint8Array(frameSizeOf(this.#sizeCode) - OVERHEAD + 1);
  }

  reset(): void {
    this.#state = "selected";
    this.#blockNumber = 1;
    this.#received = this.#replyLength = this.#sent = 0;
    this.#last = this.#awaited = undefined;
  }

  /** Gives the answer. A frame that breaks the protocol gets none, and changes nothing. */
  receive(frame: Uint8Array): Uint8Array | undefined {
    if (frame.length === 0) return undefined;
    if (this.#state === "selected") return this.#activate(frame);
    const first = frame[0];
    if (this.#state === "activated" && (first & 0xf0) === PPS) {
      // Only the rate that is in use can be chosen.
      const keepsRate = frame.length === 2 ? frame[1] === 0x01 : frame.length === 3 && frame[2] === 0;
      return keepsRate ? Uint8Array.of(first) : undefined;
    }
    this.#state = "exchanging";
    if (isInformation(first)) return this.#awaited ? undefined : this.#onInformation(frame);
    if (first === WAIT && frame.length === 2 && this.#last?.[0] === WAIT) return this.#nextBlock();
    if (frame.length !== 1) return undefined;
    if (first !== DESELECT) return this.#onReadiness(first);
    this.#events.onHalt();
    return Uint8Array.of(DESELECT);
  }

  #activate(frame: Uint8Array): Uint8Array | undefined {
    if (frame.length !== 2 || frame[0] !== RATS || (frame[1] & 0x0f) === 0x0f) {
      this.#events.onHalt();
      return undefined;
    }
    this.#state = "activated";
    this.#maxPayload = Math.min(frameSizeOf(frame[1] >> 4) - OVERHEAD, this.#out.length - 1);
    this.#events.onActivated();
    return Uint8Array.of(2 + ATS_PARAMETERS.length, ATS_FORMAT | this.#sizeCode, ...ATS_PARAMETERS);
  }

  #onInformation(frame: Uint8Array): Uint8Array {
    // Rule D.
    this.#blockNumber ^= BLOCK_NUMBER;
    this.#replyLength = this.#sent = 0;
    const end = this.#received + frame.length - 1;
    if (end <= MAX_COMMAND) this.#command.set(frame.subarray(1), this.#received);
    this.#received = Math.min(end, MAX_COMMAND + 1);
    if (frame[0] & CHAINING) return this.#send(ACK | this.#blockNumber, 0);

    this.#received = 0;
    // An empty block asks only whether the tag is still there.
    if (end > MAX_COMMAND) this.#accept({ status: StatusWord.wrongLength });
    else if (end > 0) this.#process(this.#command.subarray(0, end));
    return this.#nextBlock();
  }

  #process(apdu: Uint8Array): void {
    const reply = this.#events.onCommand(apdu);
    if (!(reply instanceof Promise)) {
      this.#accept(reply);
      return;
    }
    this.#awaited = reply;
    reply.then((late) => {
      // The initiator that asked may have gone.
      if (this.#awaited === reply) this.#accept(late);
    });
  }

  #accept({ status, data }: Reply): void {
    const length = data?.length ?? 0;
    if (data) this.#reply.set(data);
    this.#reply[length] = status >> 8;
    this.#reply[length + 1] = status;
    this.#replyLength = length + 2;
    this.#awaited = undefined;
  }

  #onReadiness(first: number): Uint8Array | undefined {
    const kind = first & ~BLOCK_NUMBER;
    if (kind !== ACK && kind !== NAK) return undefined;
    // Rule 11.
    if ((first & BLOCK_NUMBER) === this.#blockNumber) return this.#last;
    // Rule 12.
    if (kind === NAK) return Uint8Array.of(ACK | this.#blockNumber);
    if (this.#sent === 0 || this.#sent === this.#replyLength) return undefined;
    // Rules E and 13.
    this.#blockNumber ^= BLOCK_NUMBER;
    return this.#nextBlock();
  }

  #nextBlock(): Uint8Array {
    if (this.#awaited) {
      this.#out[1] = LEAST_WAIT;
      return this.#send(WAIT, 1);
    }
    const count = Math.min(this.#replyLength - this.#sent, this.#maxPayload);
    this.#out.set(this.#reply.subarray(this.#sent, this.#sent + count), 1);
    this.#sent += count;
    return this.#send(
      INFORMATION | this.#blockNumber | (this.#sent < this.#replyLength ? CHAINING : 0),
      count,
    );
  }

  #send(first: number, payloadLength: number): Uint8Array {
    this.#out[0] = first;
    this.#last = this.#out.subarray(0, 1 + payloadLength);
    return this.#last;
  }
}
