/** QEMU logs each block of code as it translates it, and each time that it runs it. An instruction takes 1 ns. */
export const TRACING = ["-icount", "shift=0", "-d", "in_asm,exec,nochain", "-D"];

/** Reads that log, and finds the longest collection and the longest time with interrupts masked, in instructions. */
export class PauseMeter {
  collections = 0;
  longestCollection = 0;
  longestMasked = 0;
  /** The function that began the longest masked time. */
  maskedBy = "";
  /** @type {Map<string, string[]>} the instructions of each block, by its address */
  #blocks = new Map();
  /** @type {string[]} */
  #translated = [];
  /** @type {string | undefined} */
  #begun;
  #now = 0;
  #previous = "";
  /** @type {{ since: number, caller: string } | undefined} */
  #collection;
  /** @type {{ since: number, name: string }[]} */
  #masks = [];

  /** @param {string} line */
  read(line) {
    if (line.startsWith("Trace ")) {
      if (this.#begun) this.#run(this.#begun);
      this.#begun = line;
    } else if (line.startsWith("Stopped execution")) {
      // An interrupt came first.
      this.#begun = undefined;
    } else if (line.startsWith("IN:")) {
      if (this.#begun) this.#run(this.#begun);
      this.#begun = undefined;
      this.#translated = [];
    } else if (line.startsWith("0x")) {
      if (this.#translated.push(line) === 1) this.#blocks.set(line.slice(2, 10), this.#translated);
    }
  }

  /** @param {string} line */
  #run(line) {
    const addressAt = line.indexOf("/") + 1;
    const block = this.#blocks.get(line.slice(addressAt, addressAt + 8)) ?? [];
    const name = line.slice(line.indexOf("] ") + 2);
    if (name === "so_collect") this.#collection ??= { since: this.#now, caller: this.#previous };
    if (name === this.#collection?.caller) {
      this.collections++;
      this.longestCollection = Math.max(this.longestCollection, this.#now - this.#collection.since);
      this.#collection = undefined;
    }
    this.#previous = name;
    this.#now += block.length;

    // Either instruction ends its block, and they come in nested pairs.
    const last = block.at(-1) ?? "";
    if (last.includes("cpsid")) this.#masks.push({ since: this.#now, name });
    const mask = /msr +primask/.test(last) ? this.#masks.pop() : undefined;
    if (mask && this.#now - mask.since > this.longestMasked) {
      this.longestMasked = this.#now - mask.since;
      this.maskedBy = mask.name;
    }
  }
}
