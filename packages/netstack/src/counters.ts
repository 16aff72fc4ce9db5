/** Counts since the stack was made. Each starts again at 2 ** 32. */
export interface Statistics {
  /** Frames, from and to the drivers. */
  readonly received: number;
  readonly sent: number;
  /** Dropped for a wrong length, checksum or field. */
  readonly malformed: number;
  /** Dropped as not for us, or as of a kind that the stack lacks, such as a fragment. */
  readonly ignored: number;
  /** Dropped for want of a buffer, a connection or a place in a backlog. */
  readonly overflowed: number;
  /** TCP segments that were sent again when the timer ran out, and those sent again sooner. */
  readonly timeouts: number;
  readonly fastRetransmits: number;
  /** Requests for a connection that were answered with a SYN cookie alone. */
  readonly cookies: number;
}

export const Count = {
  received: 0,
  sent: 1,
  malformed: 2,
  ignored: 3,
  overflowed: 4,
  timeouts: 5,
  fastRetransmits: 6,
  cookies: 7,
} as const;

export class Counters {
  readonly #counts = new Uint32Array(Count.cookies + 1);

  add(count: number): void {
    this.#counts[count] = (this.#counts[count] | 0) + 1;
  }

  read(): Statistics {
    const [received, sent, malformed, ignored, overflowed, timeouts, fastRetransmits, cookies] = this.#counts;
    return { received, sent, malformed, ignored, overflowed, timeouts, fastRetransmits, cookies };
  }
}
