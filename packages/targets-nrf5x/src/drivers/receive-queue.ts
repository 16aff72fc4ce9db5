import { Status } from "@solder-os/hal";

/** Received bytes in order, with `Status.overrun` where a run of them was lost. */
export class ReceiveQueue {
  /** One longer than the capacity, so that a loss can always be recorded. */
  readonly #entries: Int16Array;
  #first = 0;
  #length = 0;

  constructor(capacity: number) {
    this.#entries = new Int16Array(capacity + 1);
  }

  get empty(): boolean {
    return this.#length === 0;
  }

  get room(): number {
    return this.#entries.length - 1 - this.#length;
  }

  put(byte: number): void {
    if (this.room > 0) this.#append(byte);
    else this.recordLoss();
  }

  recordLoss(): void {
    if (this.empty || this.#entries[this.#place(this.#length - 1)] !== Status.overrun)
      this.#append(Status.overrun);
  }

  take(): number {
    if (this.empty) return Status.wouldBlock;
    const entry = this.#entries[this.#first] | 0;
    this.#first = this.#place(1);
    this.#length = (this.#length - 1) | 0;
    return entry;
  }

  #append(entry: number): void {
    this.#entries[this.#place(this.#length)] = entry;
    this.#length = (this.#length + 1) | 0;
  }

  #place(index: number): number {
    const place = (this.#first + index) | 0;
    return place < this.#entries.length ? place : (place - this.#entries.length) | 0;
  }
}
