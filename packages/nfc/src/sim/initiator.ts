import { NfcError } from "../error.js";
import {
  ACK,
  BLOCK_NUMBER,
  CHAINING,
  DESELECT,
  frameSizeOf,
  INFORMATION,
  isInformation,
  NAK,
  OVERHEAD,
  RATS,
  WAIT,
} from "../iso-dep/blocks.js";

/** Gives undefined if no sound answer comes in time. */
type Exchange = (frame: Uint8Array) => Promise<Uint8Array | undefined>;

const MAX_RETRIES = 3;
/** The frame size of a tag whose ATS gives none. */
const DEFAULT_SIZE_CODE = 2;

function breach(what: string): NfcError {
  return new NfcError("PROTOCOL", `the tag broke ISO-DEP: ${what}`);
}

/** The reader's end of ISO-DEP, strict about what the tag sends. Rules are those of ISO/IEC 14443-4, 7.5. */
export class IsoDepInitiator {
  #blockNumber = 0;
  #maxPayload = 0;
  #maxAnswer = 0;

  constructor(readonly exchange: Exchange) {}

  async activate(sizeCode: number): Promise<void> {
    const ats = await this.exchange(Uint8Array.of(RATS, sizeCode << 4));
    if (ats === undefined) throw new NfcError("TIMED_OUT", "the tag did not answer RATS");
    if (ats[0] !== ats.length) throw breach("its ATS has the wrong length");
    this.#maxPayload = frameSizeOf(ats.length > 1 ? ats[1] & 0x0f : DEFAULT_SIZE_CODE) - OVERHEAD;
    this.#maxAnswer = frameSizeOf(sizeCode) - 2;
  }

  async transceive(apdu: Uint8Array): Promise<Uint8Array> {
    let rest = apdu;
    for (; rest.length > this.#maxPayload; rest = rest.subarray(this.#maxPayload)) {
      const answer = await this.#step(INFORMATION | CHAINING, rest.subarray(0, this.#maxPayload));
      if ((answer[0] & ~BLOCK_NUMBER) !== ACK) throw breach("it did not acknowledge a chained block");
    }
    const reply: number[] = [];
    for (
      let answer = await this.#step(INFORMATION, rest);
      ;
      answer = await this.#step(ACK, new Uint8Array(0))
    ) {
      if (!isInformation(answer[0])) throw breach("it did not reply with an I-block");
      reply.push(...answer.subarray(1));
      if ((answer[0] & CHAINING) === 0) return Uint8Array.from(reply);
    }
  }

  /** Rule 8. A tag whose answer was missed is asleep already, so silence is no error. */
  async deselect(): Promise<void> {
    if ((await this.exchange(Uint8Array.of(DESELECT))) === undefined)
      await this.exchange(Uint8Array.of(DESELECT));
  }

  /** Sends a block until the tag answers with the same block number. */
  async #step(kind: number, payload: Uint8Array): Promise<Uint8Array> {
    const block = Uint8Array.of(kind | this.#blockNumber, ...payload);
    let next: Uint8Array = block;
    for (let retries = 0; retries <= MAX_RETRIES; ) {
      const answer = await this.exchange(next);
      if (answer === undefined) {
        // Rules 4 and 5.
        next = kind === ACK ? block : Uint8Array.of(NAK | this.#blockNumber);
        retries++;
      } else if (answer.length > this.#maxAnswer) {
        throw breach(`it sent ${answer.length} bytes in one frame`);
      } else if (answer[0] === WAIT) {
        next = answer;
        retries = 0;
      } else if ((answer[0] & BLOCK_NUMBER) === this.#blockNumber) {
        // Rule B.
        this.#blockNumber ^= BLOCK_NUMBER;
        return answer;
      } else if ((answer[0] & ~BLOCK_NUMBER) === ACK && next !== block) {
        // Rule 6.
        next = block;
      } else {
        throw breach("it answered with the wrong block number");
      }
    }
    throw new NfcError("TIMED_OUT", "the tag has stopped answering");
  }
}
