export const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

/** Cuts bytes into lines at CR, LF or both, in a buffer of fixed size. Empty lines are left out. */
export class LineSplitter {
  readonly #line: Uint8Array;
  readonly #onLine: (line: string, isWhole: boolean) => void;
  readonly #decoder = new TextDecoder();
  #length = 0;
  #isWhole = true;

  /** Of a line that is too long, `onLine` gets the start. Its rest is dropped, never taken for another line. */
  constructor(maximumLength: number, onLine: (line: string, isWhole: boolean) => void) {
    this.#line = new Uint8Array(maximumLength);
    this.#onLine = onLine;
  }

  push(byte: number): void {
    if (byte === CARRIAGE_RETURN || byte === LINE_FEED) this.#end();
    else if (this.#length === this.#line.length) this.#isWhole = false;
    // A modem that powers up often sends a NUL.
    else if (byte !== 0) this.#line[this.#length++] = byte;
  }

  #end(): void {
    if (this.#length === 0) return;
    const line = this.#decoder.decode(this.#line.subarray(0, this.#length));
    const isWhole = this.#isWhole;
    this.#length = 0;
    this.#isWhole = true;
    this.#onLine(line, isWhole);
  }
}
