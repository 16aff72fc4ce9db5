/** The part of `hal`'s `Board` that is needed here. This package imports none, so that every port can use it. */
export interface ConsoleBoard {
  readonly console: {
    readByte(): number;
    setHandler(handler: () => void): void;
    watch(readable: boolean, writable: boolean): void;
  };
  readonly dispatcher: {
    createTask(callback: () => void): { post(): boolean };
    hold(): void;
    release(): void;
  };
}

/** A power of two. A line that is longer is cut short. */
const CAPACITY = 256;
const COUNT_MASK = 2 * CAPACITY - 1;
const NEWLINE = 10;

/** Reads lines from the console. The interrupt handler buffers them, since a UART may hold only one byte. */
export class ConsoleReader {
  readonly #board: ConsoleBoard;
  readonly #ring = new Uint8Array(CAPACITY);
  #written = 0;
  #taken = 0;
  #wake: (() => void) | undefined;

  constructor(board: ConsoleBoard) {
    this.#board = board;
    const task = board.dispatcher.createTask(() => this.#wake?.());
    board.console.setHandler(() => {
      this.#fill();
      task.post();
    });
    board.console.watch(true, false);
  }

  async readLine(): Promise<Uint8Array> {
    const line = new Uint8Array(CAPACITY);
    let length = 0;
    for (;;) {
      while (this.#taken === this.#written) await this.#moreInput();
      const byte = this.#ring[this.#taken & (CAPACITY - 1)];
      this.#taken = (this.#taken + 1) & COUNT_MASK;
      if (byte === NEWLINE) return line.subarray(0, length);
      if (length < CAPACITY) line[length++] = byte;
    }
  }

  close(): void {
    this.#board.console.watch(false, false);
  }

  #fill(): void {
    while (((this.#written - this.#taken) & COUNT_MASK) < CAPACITY) {
      const byte = this.#board.console.readByte();
      if (byte < 0) return;
      this.#ring[this.#written & (CAPACITY - 1)] = byte;
      this.#written = (this.#written + 1) & COUNT_MASK;
    }
    this.#board.console.watch(false, false);
  }

  async #moreInput(): Promise<void> {
    const { console, dispatcher } = this.#board;
    dispatcher.hold();
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      console.watch(true, false);
    });
    dispatcher.release();
  }
}
