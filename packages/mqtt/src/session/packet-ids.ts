/** Gives out the IDs 1 to 65,535 in turn. */
export class PacketIds {
  readonly #taken = new Set<number>();
  #last = 0;

  take(): number {
    do this.#last = (this.#last % 0xffff) + 1;
    while (this.#taken.has(this.#last));
    return this.claim(this.#last);
  }

  claim(id: number): number {
    this.#taken.add(id);
    this.#last = id;
    return id;
  }

  release(id: number): void {
    this.#taken.delete(id);
  }
}
