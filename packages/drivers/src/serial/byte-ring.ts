import type { SerialBlockWriter } from "@solder-os/hal";

/**
 * A queue of bytes between one producer and one consumer, either of which may be an interrupt handler. Each
 * index has a single writer, and moves only after its byte has, so no critical section is needed.
 */
export class ByteRing {
  /** One slot stays free, to tell full from empty. */
  readonly #bytes: Uint8Array<ArrayBuffer>;
  #head = 0;
  #tail = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity + 1);
  }

  get empty(): boolean {
    return this.#head === this.#tail;
  }

  get full(): boolean {
    return this.#after(this.#head) === this.#tail;
  }

  get size(): number {
    return this.#wrap(this.#head - this.#tail + this.#bytes.length);
  }

  get room(): number {
    return (this.#bytes.length - 1 - this.size) | 0;
  }

  get hasOneSlotLeft(): boolean {
    return this.#after(this.#after(this.#head)) === this.#tail;
  }

  /** The oldest byte of a ring that is not empty. */
  peek(): number {
    return this.#bytes[this.#tail];
  }

  /** The byte that has so many older ones before it. */
  at(offset: number): number {
    return this.#bytes[this.#wrap(this.#tail + offset)];
  }

  /** The oldest bytes, as far as they lie in one piece. */
  front(): Uint8Array {
    return this.#bytes.subarray(this.#tail, this.#endOfFront());
  }

  drop(): void {
    this.#tail = this.#after(this.#tail);
  }

  /**
   * Starts the writer on the oldest bytes, and returns how many it takes. They stay here until `dropMany`. It gets at
   * most half of the ring, so that the other half can be filled meanwhile.
   */
  lendTo(writer: SerialBlockWriter): number {
    const end = this.#endOfFront();
    return writer.start(this.#bytes, this.#tail, Math.min(end, this.#tail + (this.#bytes.length >> 1)));
  }

  dropMany(count: number): void {
    this.#tail = this.#wrap(this.#tail + count);
  }

  /** Drops the newest bytes. It is not for a ring that an interrupt handler reads. */
  truncate(size: number): void {
    this.#head = this.#wrap(this.#tail + size);
  }

  /** Returns false if the ring is full. */
  put(byte: number): boolean {
    const next = this.#after(this.#head);
    if (next === this.#tail) return false;
    this.#bytes[this.#head] = byte;
    this.#head = next;
    return true;
  }

  /** Moves as many bytes as there are and as fit, and returns the count. */
  takeInto(buffer: Uint8Array): number {
    let count = 0;
    while (count < buffer.length && !this.empty) {
      buffer[count++] = this.peek();
      this.drop();
    }
    return count;
  }

  #endOfFront(): number {
    const head = this.#head;
    return head >= this.#tail ? head : this.#bytes.length;
  }

  #wrap(index: number): number {
    return (index < this.#bytes.length ? index : index - this.#bytes.length) | 0;
  }

  #after(index: number): number {
    return index + 1 < this.#bytes.length ? index + 1 : 0;
  }
}
