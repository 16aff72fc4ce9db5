import type { Network } from "../ip/network.js";
import type { Segment } from "../wire/tcp.js";

/** The segment sizes that a cookie can hold. It takes the largest that the peer allows. */
const SEGMENT_SIZES = [64, 536, 1220, 1460];
const SIZE_BITS = 3;
const PERIOD_BIT = 4;
/** A period is about 65 s, and a cookie is good in its own and the next. */
const PERIOD_SHIFT = 16;

/**
 * SYN cookies (RFC 4987, section 3.6). Every connection that we accept starts at one, so it can be completed even if
 * it never had a place in the pool, or has lost it. A cookie is 29 bits of a keyed hash, 1 of the time, and 2 of the size.
 */
export class Cookies {
  readonly #network: Network;
  #wasNeeded = false;
  #neededMs = 0;

  constructor(network: Network) {
    this.#network = network;
  }

  /** Whether a peer may be holding a cookie of which we kept no record. At other times, none is accepted. */
  get areInUse(): boolean {
    this.#wasNeeded &&= this.#network.timers.isWithin(this.#neededMs, 2 << PERIOD_SHIFT);
    return this.#wasNeeded;
  }

  noteNeed(): void {
    this.#wasNeeded = true;
    this.#neededMs = this.#network.timers.nowMs();
  }

  /** For the incoming SYN. */
  make(syn: Segment): number {
    const offered = syn.segmentSize || SEGMENT_SIZES[1];
    let size = SIZE_BITS;
    while (size > 0 && SEGMENT_SIZES[size] > offered) size--;
    return this.#compute(syn, syn.sequence, this.#period(), size);
  }

  /** Gives the segment size in the cookie that the incoming ACK acknowledges, or 0 if that is not ours. */
  check(ack: Segment): number {
    const cookie = (ack.acknowledgement - 1) | 0;
    const now = this.#period();
    const period = (now & 1) === (cookie & PERIOD_BIT ? 1 : 0) ? now : (now - 1) & 0xffff;
    const size = cookie & SIZE_BITS;
    return this.#compute(ack, (ack.sequence - 1) | 0, period, size) === cookie ? SEGMENT_SIZES[size] | 0 : 0;
  }

  #period(): number {
    return this.#network.timers.nowMs() >>> PERIOD_SHIFT;
  }

  #compute(segment: Segment, peerSequence: number, period: number, size: number): number {
    const { secret, incoming } = this.#network;
    const ports = (segment.destinationPort << 16) | segment.sourcePort;
    // The 1 keeps this apart from the hash of a connection that we open.
    const hash = secret.hash(
      incoming.destination,
      incoming.source,
      ports,
      peerSequence,
      (period << 3) | (size << 1) | 1,
    );
    return (hash & ~(PERIOD_BIT | SIZE_BITS)) | (period & 1 ? PERIOD_BIT : 0) | size;
  }
}
