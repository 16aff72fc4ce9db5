import { distance } from "../wire/tcp.js";

const FIRST_TIMEOUT_MS = 1000;
/** Section 5.7, for a connection whose SYN had to be sent again. */
const CAUTIOUS_TIMEOUT_MS = 3000;
/** The least margin over the round trip, which covers a delayed ACK. Section 2.4 would wait for a whole second. */
const LEAST_MARGIN_MS = 200;
const LONGEST_TIMEOUT_MS = 60_000;

/** The retransmission timeout of RFC 6298. It times one segment at once. */
export class RoundTrip {
  timeoutMs = FIRST_TIMEOUT_MS;
  /** SRTT times 8, which is -1 before the first sample, and RTTVAR times 4. */
  #smoothed = -1;
  #variation = 0;
  #isTiming = false;
  #timedEnd = 0;
  #startMs = 0;

  reset(): void {
    this.timeoutMs = FIRST_TIMEOUT_MS;
    this.#smoothed = -1;
    this.#isTiming = false;
  }

  /** Sequence numbers up to `end` have gone out for the first time. */
  sent(end: number, nowMs: number): void {
    if (this.#isTiming) return;
    this.#isTiming = true;
    this.#timedEnd = end;
    this.#startMs = nowMs;
  }

  /** Section 3: the answer to what was sent twice tells nothing. */
  resent(): void {
    this.#isTiming = false;
  }

  acknowledged(sequence: number, nowMs: number): void {
    if (!this.#isTiming || distance(this.#timedEnd, sequence) < 0) return;
    this.#isTiming = false;
    const sample = Math.min((nowMs - this.#startMs) | 0, LONGEST_TIMEOUT_MS);
    if (this.#smoothed < 0) {
      this.#smoothed = sample << 3;
      this.#variation = sample << 1;
    } else {
      const error = sample - (this.#smoothed >> 3);
      this.#smoothed = (this.#smoothed + error) | 0;
      this.#variation = (this.#variation + Math.abs(error) - (this.#variation >> 2)) | 0;
    }
    this.#setTimeout((this.#smoothed >> 3) + Math.max(this.#variation, LEAST_MARGIN_MS));
  }

  established(): void {
    if (this.#smoothed < 0 && this.timeoutMs > FIRST_TIMEOUT_MS) this.timeoutMs = CAUTIOUS_TIMEOUT_MS;
  }

  /** Section 5.5. */
  backOff(): void {
    this.resent();
    this.#setTimeout(this.timeoutMs * 2);
  }

  /** The wait after that many window probes. */
  probeWaitMs(probes: number): number {
    return Math.min(this.timeoutMs << Math.min(probes, 9), LONGEST_TIMEOUT_MS);
  }

  #setTimeout(timeoutMs: number): void {
    this.timeoutMs = Math.min(timeoutMs | 0, LONGEST_TIMEOUT_MS);
  }
}
