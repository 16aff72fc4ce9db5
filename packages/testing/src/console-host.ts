import { type ConsoleBoard, ConsoleReader } from "./console-reader.js";
import { type Host, setHost } from "./host.js";
import { escapeValue, printMessage } from "./key-value.js";

/** What an image prints as it starts. A host that sees it in the middle of a run knows that the board has reset. */
export const BOOT_LINE = "Waiting for the test host.";

/** What an image tells the host about itself. */
export interface Preamble {
  readonly name: string;
  readonly timeoutSeconds: number;
  /** Greentea calls it the host test. */
  readonly supervisor?: string;
}

/** One character for each byte, so that places in the text are places in the bytes. */
function latin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

class ConsoleHost implements Host {
  readonly #reader: ConsoleReader;
  readonly #preamble: Preamble;
  #isOpen = true;

  constructor(board: ConsoleBoard, preamble: Preamble) {
    this.#reader = new ConsoleReader(board);
    this.#preamble = preamble;
  }

  async greet(): Promise<void> {
    const { name, timeoutSeconds, supervisor } = this.#preamble;
    console.log(BOOT_LINE);
    printMessage("__sync", latin1(await this.receive("__sync")));
    printMessage("__image", escapeValue(name));
    printMessage("__timeout", `${timeoutSeconds}`);
    printMessage("__host_test_name", supervisor ?? "default_auto");
    // Nothing more will come, so the tests may have the console.
    if (supervisor === undefined) this.close();
  }

  async receive(key: string): Promise<Uint8Array> {
    if (!this.#isOpen) throw new Error('the file has no "// @supervisor NAME" line, so nothing can answer');
    const opening = `{{${key};`;
    for (;;) {
      const line = await this.#reader.readLine();
      const text = latin1(line);
      const start = text.indexOf(opening);
      const end = text.indexOf("}}", start);
      if (start >= 0 && end >= 0) return line.subarray(start + opening.length, end);
    }
  }

  close(): void {
    if (this.#isOpen) this.#reader.close();
    this.#isOpen = false;
  }
}

/** Makes the tests wait for a Greentea host on the board's console. Call it before the first test is declared. */
export function listenForHost(board: ConsoleBoard, preamble: Preamble): void {
  setHost(new ConsoleHost(board, preamble));
}
