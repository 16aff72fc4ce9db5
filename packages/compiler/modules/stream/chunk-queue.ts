/** What a readable stream holds: buffers, strings, or in object mode any values. */
export class ChunkQueue {
  /** In bytes, code units or objects. */
  length = 0;
  readonly #chunks: unknown[] = [];
  readonly #objectMode: boolean;

  constructor(objectMode: boolean) {
    this.#objectMode = objectMode;
  }

  get firstLength(): number {
    return this.#sizeOf(this.#chunks[0]);
  }

  add(chunk: unknown, atFront: boolean): void {
    this.length += this.#sizeOf(chunk);
    if (atFront) this.#chunks.unshift(chunk);
    else this.#chunks.push(chunk);
  }

  takeAll(): unknown[] {
    this.length = 0;
    return this.#chunks.splice(0);
  }

  /** The count is from 1 to `length`. */
  take(count: number): unknown {
    this.length -= count;
    if (count === this.firstLength) return this.#chunks.shift();
    let text = "";
    const parts: Buffer[] = [];
    for (let left = count; left > 0; ) {
      const chunk = this.#chunks.shift() as Buffer | string;
      if (typeof chunk === "string") text += chunk.slice(0, left);
      else parts.push(chunk.subarray(0, left));
      if (chunk.length > left)
        this.#chunks.unshift(typeof chunk === "string" ? chunk.slice(left) : chunk.subarray(left));
      left -= chunk.length;
    }
    return parts.length > 0 ? Buffer.concat(parts) : text;
  }

  #sizeOf(chunk: unknown): number {
    return this.#objectMode ? 1 : (chunk as Buffer | string).length;
  }
}
