const MOST_ISLANDS = 4;

/** The runs of a stream that came ahead of a gap, as offsets from the first byte that is missing. */
export class Islands {
  /** A start and an end for each, in no order. A free pair is 0 and 0. */
  readonly #bounds = new Uint16Array(MOST_ISLANDS * 2);
  #count = 0;

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  clear(): void {
    this.#bounds.fill(0);
    this.#count = 0;
  }

  /** Notes a run, and gives how many bytes are now in order. With no room to note it, the peer will send it again. */
  add(runStart: number, runEnd: number): number {
    if (runStart === 0 && this.isEmpty) return runEnd;
    const bounds = this.#bounds;
    let start = runStart;
    let end = runEnd;
    let free = -1;
    for (let at = 0; at < bounds.length; at += 2) {
      const otherStart = bounds[at] | 0;
      const otherEnd = bounds[at + 1] | 0;
      if (otherEnd !== 0 && (otherStart > end || otherEnd < start)) continue;
      free = at;
      if (otherEnd === 0) continue;
      start = Math.min(start, otherStart);
      end = Math.max(end, otherEnd);
      this.#store(at, 0, 0, -1);
    }
    if (start === 0) return this.#advance(end);
    if (free >= 0) this.#store(free, start, end, 1);
    return 0;
  }

  #store(at: number, start: number, end: number, change: number): void {
    this.#bounds[at] = start;
    this.#bounds[at + 1] = end;
    this.#count = (this.#count + change) | 0;
  }

  #advance(count: number): number {
    const bounds = this.#bounds;
    for (let at = 0; at < bounds.length; at++) bounds[at] = Math.max((bounds[at] | 0) - count, 0);
    return count;
  }
}
