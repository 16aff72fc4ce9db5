export interface Reading {
  /** Since the power came on. */
  readonly minute: number;
  readonly celsius: number;
}

/** Four hours' worth. */
const CAPACITY = 48;

/**
 * The readings that the server has not taken yet. When it is full, the oldest is dropped.
 *
 * Its memory is set aside at the start. Objects never move, so a slowly growing list of them would cut the heap up.
 */
export class Backlog {
  readonly #minutes = new Uint32Array(CAPACITY);
  readonly #celsius = new Float32Array(CAPACITY);
  #added = 0;
  #removed = 0;

  get length(): number {
    return this.#added - this.#removed;
  }

  get oldest(): Reading | undefined {
    if (this.length === 0) return undefined;
    const slot = this.#removed % CAPACITY;
    return { minute: this.#minutes[slot], celsius: this.#celsius[slot] };
  }

  add({ minute, celsius }: Reading): void {
    if (this.length === CAPACITY) this.#removed++;
    const slot = this.#added++ % CAPACITY;
    this.#minutes[slot] = minute;
    this.#celsius[slot] = celsius;
  }

  /** Takes the oldest reading away, unless it has been dropped meanwhile. */
  remove({ minute }: Reading): void {
    if (this.oldest?.minute === minute) this.#removed++;
  }
}
