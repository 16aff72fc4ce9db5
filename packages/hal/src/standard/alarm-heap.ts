export interface HeapEntry {
  timeUs: number;
  /** Breaks ties between equal times. */
  sequence: number;
  /** The entry's place in the heap, or -1. */
  index: number;
}

function precedes(a: HeapEntry, b: HeapEntry): boolean {
  return a.timeUs < b.timeUs || (a.timeUs === b.timeUs && a.sequence < b.sequence);
}

/** A binary heap whose entries know their place, so that any of them is removed in logarithmic time. */
export class AlarmHeap<Entry extends HeapEntry> {
  readonly #entries: Entry[] = [];
  #nextSequence = 0;

  get size(): number {
    return this.#entries.length;
  }

  get first(): Entry | undefined {
    return this.#entries[0];
  }

  /** Adds the entry, or moves it if it is there already. */
  put(entry: Entry, timeUs: number): void {
    entry.timeUs = timeUs;
    entry.sequence = this.#nextSequence++;
    if (entry.index < 0) entry.index = this.#entries.push(entry) - 1;
    this.#settle(entry);
  }

  remove(entry: Entry): void {
    if (entry.index < 0) return;
    const last = this.#entries[this.#entries.length - 1];
    this.#swap(entry, last);
    this.#entries.pop();
    entry.index = -1;
    if (last !== entry) this.#settle(last);
  }

  #settle(entry: Entry): void {
    const entries = this.#entries;
    while (entry.index > 0) {
      const parent = entries[(entry.index - 1) >> 1];
      if (precedes(parent, entry)) break;
      this.#swap(entry, parent);
    }
    for (let child = entry.index * 2 + 1; child < entries.length; child = entry.index * 2 + 1) {
      if (child + 1 < entries.length && precedes(entries[child + 1], entries[child])) child++;
      if (precedes(entry, entries[child])) break;
      this.#swap(entry, entries[child]);
    }
  }

  #swap(a: Entry, b: Entry): void {
    const index = a.index;
    a.index = b.index;
    b.index = index;
    this.#entries[a.index] = a;
    this.#entries[b.index] = b;
  }
}
